import { execFileSync } from 'node:child_process'
import { parseArgs } from 'node:util'
import type { ValueRef } from '../../shared/values/value'
import { type App, startApp } from '../support/app'
import { type Program, spawnProgram } from '../support/program'
import { fixture } from './measure'

const { values } = parseArgs({
  options: {
    cycles: { type: 'string', default: '10000' },
    'window-every': { type: 'string', default: '1' },
    attaches: { type: 'string', default: '200' },
  },
})
/** Megabytes by which a heap may grow over the second half of a run and still count as level. */
const allowedGrowth = 5
/** The same for a whole process, whose allocator keeps freed memory for a while. */
const allowedProcessGrowth = 30

async function askProgram(program: Program): Promise<{ heap: number; state: string[] }> {
  const id = Math.random()
  program.child.stdin?.write(`report ${id}\n`)
  await program.printed(`${id} end`)
  return JSON.parse(
    program
      .output()
      .split('\n')
      .findLast((line) => line.endsWith(`${id} end`))
      ?.replace(/ \S+ end$/, '') ?? '',
  )
}

/** Megabytes in use after a full collection. */
async function heaps(app: App, program: Program) {
  const session = await app.electron.context().newCDPSession(app.page)
  await session.send('HeapProfiler.collectGarbage')
  const renderer = (await session.send('Runtime.getHeapUsage')).usedSize
  await session.detach()
  const main = await app.electron.evaluate(() => {
    globalThis.gc?.()
    return process.memoryUsage().heapUsed
  })
  const residentSize = (pid: unknown) =>
    Number(execFileSync('ps', ['-o', 'rss=', '-p', `${pid}`], { encoding: 'utf8' })) * 1024
  const pids = await app.electron.evaluate(({ webContents }) => ({
    main: process.pid,
    renderer: webContents.getAllWebContents()[0].getOSProcessId(),
  }))
  const bytes = {
    target: (await askProgram(program)).heap,
    main,
    renderer,
    'target (whole process)': residentSize(program.child.pid),
    'main (whole process)': residentSize(pids.main),
    'renderer (whole process)': residentSize(pids.renderer),
  }
  return Object.entries(bytes).map(([name, size]) => ({ name, size: size / 2 ** 20 }))
}

async function isLevel(
  title: string,
  count: number,
  cycle: () => Promise<unknown>,
  sample: () => ReturnType<typeof heaps>,
) {
  const samples = []
  for (let done = 1; done <= count; done++) {
    await cycle()
    if (done % 500 === 0) console.error(`${done} of ${count}`)
    if (done % Math.ceil(count / 4) === 0 || done === count) samples.push(await sample())
  }
  console.log(`${count} cycles of ${title}; megabytes after each quarter`)
  const [middle, last] = [samples[1] ?? samples[0], samples.at(-1)]
  return last
    .map(({ name, size }, at) => {
      const level = size - middle[at].size < (name.includes('process') ? allowedProcessGrowth : allowedGrowth)
      console.log(
        `  ${name}: ${samples.map((each) => each[at].size.toFixed(1)).join(', ')}${level ? '' : ' GROWS'}`,
      )
      return level
    })
    .every(Boolean)
}

const program = await spawnProgram({ file: fixture('soak.cjs'), nodeArgs: ['--expose-gc'] })
const app = await startApp({ chromiumFlags: ['--js-flags=--expose-gc'] })
try {
  const { call } = app
  const sample = () => heaps(app, program)
  const before = (await askProgram(program)).state
  const attach = async () => (await call('targets.attach', { address: program.address })).id
  let looks = 0
  async function inspectInWindow(ref: ValueRef) {
    const window = await app.nextWindow(() => call('inspector.open', { ref }))
    await window.getByText('lines').first().waitFor()
    const [{ id }] = await call('inspector.list')
    await Promise.all([window.waitForEvent('close'), call('inspector.close', { id })])
  }
  async function look(target: string) {
    program.child.stdin?.write('pause\n')
    await call('debugger.whenPaused', { target })
    const ref = await call('playground.evaluate', {
      context: { target },
      code: 'const kept = order; kept',
      owner: 'result:soak',
    })
    if (looks++ % Number(values['window-every']) === 0) await inspectInWindow(ref)
    else await call('values.page', { ref, owner: 'result:soak', offset: 0, count: 100, methods: true })
    await call('values.release', { owner: 'result:soak' })
    await call('debugger.resume', { target })
  }

  const target = await attach()
  const looking = await isLevel(
    'pause, evaluate, inspect and close',
    Number(values.cycles),
    () => look(target),
    sample,
  )
  await call('targets.close', { target })
  const visit = async () => {
    const target = await attach()
    await look(target)
    await call('targets.close', { target })
  }
  const attaching = await isLevel('attach and detach', Number(values.attaches), visit, sample)
  const after = (await askProgram(program)).state
  const changes = [
    ...after.filter((part) => !before.includes(part)),
    ...before.filter((part) => !after.includes(part)),
  ]
  const unchanged = changes.length === 0
  console.log(
    `The target's globals, prototypes and handles ${unchanged ? 'are as before' : `CHANGED: ${changes}`}.`,
  )
  process.exitCode = looking && attaching && unchanged ? 0 : 1
} finally {
  await app.close()
  await program.kill()
}
