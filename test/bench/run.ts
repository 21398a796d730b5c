import { existsSync } from 'node:fs'
import { cpus, totalmem, type } from 'node:os'
import { resolve } from 'node:path'
import { parseArgs } from 'node:util'
import { measureChestSizes } from './chest-sizes'
import { measureDebugging } from './debugging'
import { measureLinks } from './links'
import { measureServerLoad } from './server-load'
import { measureSnapshots } from './snapshots'
import { measureWindow } from './window'

const parts = {
  debugging: measureDebugging,
  server: measureServerLoad,
  chests: measureChestSizes,
  snapshots: measureSnapshots,
  links: measureLinks,
  window: measureWindow,
}

const { values } = parseArgs({
  options: { peer: { type: 'string' }, only: { type: 'string' }, rounds: { type: 'string', default: '5' } },
})
const chosen = values.only?.split(',') ?? Object.keys(parts)
const options = { rounds: Number(values.rounds), peer: values.peer && resolve(values.peer) }
const complaint = [
  chosen.some((name) => !Object.hasOwn(parts, name)) &&
    `--only takes some of: ${Object.keys(parts).join(',')}`,
  !(options.rounds >= 1) && '--rounds takes a number from 1',
  options.peer && !existsSync(options.peer) && `--peer: there is no file ${options.peer}`,
].find(Boolean)
if (complaint) {
  console.error(complaint)
  process.exit(2)
}

const memory = Math.round(totalmem() / 2 ** 30)
console.log(
  `${cpus().length} × ${cpus()[0]?.model}, ${memory} GB, ${type()}, Node ${process.versions.node}\n`,
)
console.log('| Work | Measured | Goal | Met |\n| --- | --- | --- | --- |')
for (const name of chosen) {
  for (const { work, measured, goal, met } of await parts[name](options)) {
    console.log(
      `| ${work} | ${measured} | ${goal} | ${met === undefined ? 'needs --peer' : met ? 'yes' : 'no'} |`,
    )
  }
}
