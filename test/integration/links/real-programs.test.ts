import { execFileSync } from 'node:child_process'
import { symlinkSync } from 'node:fs'
import { join } from 'node:path'
import { buildSync } from 'esbuild'
import { expect, test } from 'vitest'
import { startLinked } from '../../support/links'
import { nodeBinary, nodeMajors } from '../../support/node-versions'
import { projectRoot, tempFolder } from '../../support/workbench'

const count = { kind: 'count' }

test.each(nodeMajors)(
  "on Node %i, an Express server's anonymous and async handlers take links",
  async (major) => {
    const folder = tempFolder({
      'server.mjs': `import { AsyncLocalStorage } from 'node:async_hooks'
import express from 'express'
const requests = new AsyncLocalStorage()
function tag(request, response, next) {
  requests.run(request.query.id, next)
}
function start() {
  const app = express()
  app.use(tag)
  app.get('/', async (request, response) => {
    const id = await Number(requests.getStore())
    response.json([id].map((n) => n * 2))
  })
  const server = app.listen(0, '127.0.0.1', () => console.log('ready'))
  globalThis.program = { ask: async (id) => (await fetch('http://127.0.0.1:' + server.address().port + '/?id=' + id)).text() }
}
start()
`,
    })
    symlinkSync(join(projectRoot, 'node_modules'), join(folder, 'node_modules'), 'junction')
    const { addInSource, inside, list, workbench } = await startLinked({
      file: join(folder, 'server.mjs'),
      node: nodeBinary(major),
    })
    await inside(({ ask }) => ask(1))
    await addInSource('getStore()', 'call', count, "value !== '2'")
    await addInSource('n * 2', 'return', count)
    await addInSource('run(request', 'call', count)
    expect(await inside(({ ask }) => Promise.all([1, 2, 3].map(ask)))).toEqual(['[2]', '[4]', '[6]'])
    await expect.poll(list).toMatchObject([{ hits: 2 }, { hits: 3 }, { hits: 3 }])
    expect(await workbench.problems()).toEqual([])
  },
)

const sources = {
  'tax.ts': 'export let rate = 2\nexport const withTax = (net: number): number => net * rate++\n',
  'till.ts': `import { withTax } from './tax.ts'
class Till {
  sold: number[] = []
  async sell(price: number): Promise<number> {
    const due: number = withTax(await price)
    this.sold.push(due)
    return due
  }
}
Object.assign(globalThis, { program: { till: new Till() } })
;(globalThis as any).process.stdin.resume()
console.log('ready')
`,
}

const builds = {
  'tsc, with async functions lowered'(folder: string) {
    const flags =
      '--target es2015 --module commonjs --sourceMap --rewriteRelativeImportExtensions --noCheck --outDir out'
    execFileSync(
      process.execPath,
      [join(projectRoot, 'node_modules/typescript/bin/tsc'), ...flags.split(' '), 'till.ts'],
      { cwd: folder },
    )
    return { file: join(folder, 'out/till.js') }
  },
  'a minified bundle'(folder: string) {
    const file = join(folder, 'out/till.js')
    buildSync({
      entryPoints: [join(folder, 'till.ts')],
      outfile: file,
      bundle: true,
      minify: true,
      sourcemap: true,
    })
    return { file }
  },
  "Node's type stripping": (folder: string) => ({ file: join(folder, 'till.ts'), node: nodeBinary(26) }),
}

test.each(Object.keys(builds))('%s is linked by its source', async (name) => {
  const folder = tempFolder(sources)
  const { addInSource, inside, list, target } = await startLinked(builds[name](folder))
  await addInSource('withTax(await', 'call', { kind: 'log' }, 'price > 1', join(folder, 'till.ts'))
  await addInSource('rate++', 'assignment', count, undefined, join(folder, 'tax.ts'))
  const outcome = await inside(async ({ reflect, till }) => {
    const calls = (await reflect(till).ast('sell')).find({ kind: 'call' })
    return [await till.sell(1), await till.sell(5), calls.map(({ name, line }) => `${name} ${line}`)]
  })
  expect(outcome).toEqual([2, 15, ['withTax 5', 'push 6']])
  expect(await list()).toMatchObject([{ hits: 1 }, { hits: 2 }])
  expect(await target.output()).toContain('Till.sell › withTax(5) → 15')
})

test('a short script has its links from the start, and its counts outlast it', async () => {
  const source = `function square(n) {
  return n * n
}
const sum = (list) => list.reduce((total, n) => total + square(n), 0)
console.log('ready', sum([1, 2, 3]))
if (!process.env.SHORT) process.stdin.on('data', () => sum([]))
`
  const { addInSource, workbench, program, list, target } = await startLinked({ source })
  await addInSource('n * n', 'return', count)
  await target.detach()
  const { id } = await workbench.run('targets.launch', {
    kind: 'script',
    program: program.file,
    env: { SHORT: '1' },
  })
  await expect.poll(() => workbench.targets.find(id)?.info.state).toBe('ended')
  expect(await list()).toMatchObject([{ hits: 3, waiting: true }])
})

test('a function that cannot be compiled again says why, and is left as it was', async () => {
  const source = `class Odd {
      where() { return import.meta.url.length }
      keyed({ [console.log('key ran')]: a }) { return a }
    }
    globalThis.program = { Odd }
    process.stdin.resume()
    console.log('ready')`
  const { inside, program } = await startLinked({ source, name: 'odd.mjs' })
  const outcome = await inside(async ({ reflect, MetaLink, Odd }) => {
    const outcome = []
    for (const name of ['where', 'keyed']) {
      const original = Odd.prototype[name]
      const [statement] = (await reflect(Odd.prototype).ast(name)).children
      outcome.push(await statement.link(new MetaLink({ metaObject() {} })).catch(({ message }) => message))
      outcome.push(Odd.prototype[name] === original && !statement.hasLink)
    }
    return outcome
  })
  expect(outcome).toEqual([
    expect.stringContaining('import.meta'),
    true,
    expect.stringContaining('computed key'),
    true,
  ])
  expect(program.output()).not.toContain('key ran')
})

test.each(nodeMajors)('on Node %i, a linked function still imports as from its own module', async (major) => {
  const folder = tempFolder({
    'near.mjs': 'export default 7',
    'main.mjs': `class Loader {
        async load() { return (await import('./near.mjs')).default }
      }
      globalThis.program = { loader: new Loader() }
      process.stdin.resume()
      console.log('ready')`,
  })
  const { inside } = await startLinked({ file: join(folder, 'main.mjs'), node: nodeBinary(major) })
  const outcome = await inside(async ({ reflect, MetaLink, loader }) => {
    const [statement] = (await reflect(loader).ast('load')).children
    await statement.link(new MetaLink({ metaObject: 'node', selector: 'tag' }))
    return [await loader.load(), statement.hasTag()]
  })
  expect(outcome).toEqual([7, true])
})
