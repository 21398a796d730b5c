import { execFile } from 'node:child_process'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { expect, test } from 'vitest'
import { lineWith, tempProject } from '../../support/debugger'
import { linksIn } from '../../support/links'
import { nodeBinary, nodeMajors } from '../../support/node-versions'
import { projectRoot, startWorkbench } from '../../support/workbench'

const sources = {
  'tax.js': `export const rate = 2
const times = (a, b) => a * b
export function withTax(net) {
  return times(net, rate)
}
`,
  'till.js': `import { withTax } from './tax.js'
export class Till {
  #sales = 0
  last = 0
  sell(price) {
    const due = withTax(price)
    this.#sales++
    this.last = due
    return due
  }
}
`,
  'shop.js': `import { Till } from './till.js'
export async function trade() {
  const till = new Till()
  let open
  const opened = new Promise((resolve) => { open = resolve })
  setInterval(() => till, 1000)
  debugger
  await opened
  till.sell(1)
  till.sell(5)
  await new Promise(() => {})
}
`,
  'main.js': "import { trade } from './shop.js'\ntrade()",
}

/** The same work in each program: links from the editor, from code and on one object, and then none. */
async function workWithLinks(folder: string, node: string, args: string[], when = 'running') {
  const workbench = await startWorkbench()
  const paused = workbench.nextEvent('debugger.stateChanged', ({ execution }) => execution.state === 'paused')
  await workbench.run('targets.launch', { kind: 'command', program: node, args, cwd: folder })
  const target = workbench.on((await paused).target)
  const { addInSource, addOnObject, list } = linksIn(workbench, target)
  const count = { kind: 'count' }
  await target.evaluate('const shop = { till, open, sell: till.sell }')
  if (when === 'running') await target.resume()

  await addInSource('withTax(price', 'call', { kind: 'log' }, 'price > 1', join(folder, 'till.js'))
  await addInSource('times(net', 'return', count, undefined, join(folder, 'tax.js'))
  await addInSource('a * b', 'read', count, undefined, join(folder, 'tax.js'))
  await addOnObject('shop.till', { on: 'write', slot: { kind: 'property', name: 'last' } }, count)
  await target.evaluate(`
    const seen = []
    const [node] = (await reflect(shop.till).ast('sell')).find({ kind: 'assignment', name: '#sales' })
    void node.link(new MetaLink({ metaObject: seen, selector: 'push', arguments: ['newValue'] }))`)
  if (when === 'running')
    await expect.poll(async () => (await list()).map(({ pending }) => pending)).toEqual(Array(5).fill(false))
  await target.evaluate('shop.open()')
  if (when === 'paused') await target.resume()

  // A pending link on a module's function is compiled at its first call, which it misses.
  const ofModule = when === 'paused' ? 1 : 2
  await expect.poll(list).toMatchObject([1, ofModule, ofModule, 2, 2].map((hits) => ({ hits })))
  const line = lineWith(join(folder, 'till.js'), '#sales++')
  expect(await target.text('[node.line, ...seen]')).toBe(`Array(3) [${line}, 1, 2]`)
  expect(await target.output()).toContain('Till.sell › withTax(5) → 10')
  for (const { id } of await list()) await workbench.run('links.remove', { id })
  expect(await target.text('shop.till.sell === shop.sell')).toBe('true')
  expect(await workbench.problems()).toEqual([])
}

test.each([
  [20, 'paused'],
  [26, 'running'],
] as const)('links in a Jest test on Node %i that is %s', async (major, when) => {
  const jest = { cacheDirectory: '<rootDir>/.cache', transform: { '\\.js$': './transform.cjs' } }
  const folder = tempProject({
    ...sources,
    'shop.test.js': "import { trade } from './shop.js'\ntest('trade', trade, 1e6)",
    'transform.cjs': `exports.process = (text, sourcefile) =>
        require('esbuild').transformSync(text, { sourcefile, format: 'cjs', sourcemap: 'inline' })`,
    'package.json': JSON.stringify({ jest }),
  })
  const args = [join(projectRoot, 'node_modules/jest/bin/jest.js')]
  await workWithLinks(folder, nodeBinary(major), args, when)
})

test.each(nodeMajors)('links in a worker thread on Node %i', async (major) => {
  const folder = tempProject({
    ...sources,
    'parent.cjs': "new (require('node:worker_threads').Worker)('./main.js')",
    'package.json': '{ "type": "module" }',
  })
  await workWithLinks(folder, nodeBinary(major), ['parent.cjs'])
})

test.each(['source-map', 'eval-source-map'])('links in a webpack bundle with %s', async (devtool) => {
  const folder = tempProject(sources)
  const config = { mode: 'development', target: 'node', devtool, context: folder, entry: './main.js' }
  const script = `require('webpack')(${JSON.stringify(config)}, (error) => { if (error) throw error })`
  await promisify(execFile)(process.execPath, ['-e', script], { cwd: folder })
  await workWithLinks(folder, process.execPath, ['dist/main.js'])
})
