import { execFile } from 'node:child_process'
import { appendFileSync } from 'node:fs'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { build } from 'esbuild'
import { describe, expect, test } from 'vitest'
import { placeLabel } from '../../../shared/debugger/source-files'
import { breakAt, debugging, stackOf, tempProject } from '../../support/debugger'
import { nodeBinary, nodeMajors } from '../../support/node-versions'
import { projectRoot, startProgram, startWorkbench, type TestWorkbench } from '../../support/workbench'

const typed = {
  'src/rates.ts': `export const rate: number = Date.now() > 0 ? 3 : 0
export default function fee(amount: number): number {
  return amount / 2
}
export function scaled(amount: number): number {
  const subtotal = amount * rate
  return Math.max(subtotal, -subtotal)
}
`,
  'src/cart.ts': `import charge, { rate as taxRate, scaled } from './rates'

interface Order {
  count: number
}

export function total(order: Order): number {
  const subtotal: number = order.count + taxRate
  const withTax = scaled(subtotal)
  return withTax && withTax + charge(subtotal) + order.count
}
`,
  'src/main.ts': `console.log('first')
import { total } from './cart'
for (const count of [4, 5]) console.log('total', total({ count }))
`,
}

/** The same sources without their types, line for line. */
const plain = Object.fromEntries(
  Object.entries(typed).map(([name, text]) => [
    name.replace('.ts', '.js'),
    text.replace(/: (number|Order)(?!\n)/g, '').replace(/interface Order \{\n.*\n\}/, '\n\n'),
  ]),
)

const tool = (path: string) => join(projectRoot, 'node_modules', path)
const runTool = (cwd: string, path: string, ...args: string[]) =>
  promisify(execFile)(process.execPath, [tool(path), ...args], { cwd })

/** What a person does at the breakpoint in `total`, whichever tool built the program. */
async function workAtBreakpoint(workbench: TestWorkbench, id: string, extension = 'ts') {
  const target = debugging(workbench, workbench.on(id))
  const pause = await target.whenPaused()
  expect(stackOf(pause)[0]).toBe(`total cart.${extension}:9`)
  const source = await workbench.run('debugger.source', { file: pause.frames[0].file, target: id })
  expect(source.text).toBe({ ...typed, ...plain }[`src/cart.${extension}`])
  expect(source.notice).toBeUndefined()
  expect(await target.variables()).toMatchObject({ order: '{count: 4}', subtotal: '7' })
  expect(await target.text('[subtotal, taxRate, scaled(1), charge(8)]')).toMatch(/\[7, 3, 3, 4\]$/)
  expect(await target.text("Chest.put('order', order); Chest.at('order') === order")).toBe('true')
  const thrownAt = await target.text("try { scaled(1n) } catch (error) { error.stack.split('\\n')[1] }")
  const [{ place }] = await workbench.run('debugger.mapStack', { target: id, stack: thrownAt.slice(1, -1) })
  expect(place && placeLabel(place)).toBe(`rates.${extension}:6`)
  expect(await target.step('into')).toBe(`scaled rates.${extension}:6`)
  expect(await target.step('over')).toBe(`scaled rates.${extension}:7`)
  expect(await target.text('subtotal')).toBe('21')
  expect(await target.step('out')).toMatch(/^total cart\..s:(9|10)$/)
  expect(await workbench.problems()).toEqual([])
  return target
}

async function breakInCart(folder: string, extension = 'ts') {
  const workbench = await startWorkbench()
  const file = join(folder, `src/cart.${extension}`)
  await breakAt(workbench, file, 'const withTax', { condition: 'subtotal === taxRate + 4' })
  return workbench
}

async function debugBuilt(folder: string, entry: string, node: string, extension = 'ts') {
  const workbench = await breakInCart(folder, extension)
  const program = await startProgram({ file: join(folder, entry), cwd: folder, flag: '--inspect-wait', node })
  return workAtBreakpoint(workbench, (await workbench.attach(program)).id, extension)
}

/** Launches a command line, whose code may run in any child or worker. */
async function launchUntilPaused(workbench: TestWorkbench, cwd: string, program: string, args: string[]) {
  const paused = workbench.nextEvent('debugger.stateChanged', ({ execution }) => execution.state === 'paused')
  await workbench.run('targets.launch', { kind: 'command', program, args, cwd })
  return (await paused).target
}

describe.each(nodeMajors)('on Node %i', (major) => {
  const node = nodeBinary(major)

  test.each(['commonjs', 'module'])(
    'an Express server under tsx, as %s, takes a real request',
    async (type) => {
      const server = `import express from 'express'
import { total } from './cart'
const app = express().get('/:count', (request, response) => response.json(total({ count: Number(request.params.count) })))
const listener = app.listen(0, '127.0.0.1', () => console.log('port', listener.address().port))
`
      const folder = tempProject({
        ...typed,
        'src/server.ts': server,
        'package.json': JSON.stringify({ type }),
      })
      const workbench = await breakInCart(folder)
      const args = [tool('tsx/dist/cli.mjs'), 'src/server.ts']
      const { id } = await workbench.run('targets.launch', {
        kind: 'command',
        program: node,
        args,
        cwd: folder,
      })
      const { output } = workbench.on(id)
      await expect.poll(output).toMatch(/port \D*\d{4}/)
      const port = /\d{4,}/.exec((await output()).split('port ')[1])?.[0]
      const response = fetch(`http://127.0.0.1:${port}/4`).then((reply) => reply.json())
      await (await workAtBreakpoint(workbench, id)).resume()
      expect(await response).toBe(28.5)
    },
  )

  test('tsc output, from its first line on', async () => {
    const compilerOptions = { module: 'node16', sourceMap: true, outDir: 'dist', rootDir: 'src', types: [] }
    const folder = tempProject({
      ...typed,
      'tsconfig.json': JSON.stringify({ compilerOptions }),
      'package.json': '{}',
    })
    await runTool(folder, 'typescript/bin/tsc', '-p', '.')
    const workbench = await breakInCart(folder)
    await breakAt(workbench, join(folder, 'src/main.ts'), 'first')
    const program = await startProgram({ file: join(folder, 'dist/main.js'), flag: '--inspect-wait', node })
    const target = debugging(workbench, await workbench.attach(program))
    expect(stackOf(await target.whenPaused())).toEqual(['(anonymous) main.ts:1'])
    await target.next()
    expect(await target.variables('Imports')).toMatchObject({ taxRate: '3' })
    await workAtBreakpoint(workbench, target.id)
  })

  test.each([
    { format: 'cjs', minifyIdentifiers: true, minifyWhitespace: true, sourcemap: true },
    { format: 'esm', sourcemap: 'inline' },
  ] as const)('an esbuild bundle as $format', async (options) => {
    const folder = tempProject(typed)
    const outfile = options.format === 'cjs' ? 'dist/main.cjs' : 'dist/main.mjs'
    await build({ ...options, absWorkingDir: folder, entryPoints: ['src/main.ts'], bundle: true, outfile })
    await debugBuilt(folder, outfile, node)
  })

  test('a Jest test', async () => {
    const jest = { cacheDirectory: '<rootDir>/.cache', transform: { '\\.ts$': './transform.js' } }
    const folder = tempProject({
      ...typed,
      'src/cart.test.ts':
        "import { total } from './cart'\ntest('total', () => expect(total({ count: 4 })).toBe(28.5))",
      'transform.js': `exports.process = (text, sourcefile) =>
        require('esbuild').transformSync(text, { sourcefile, loader: 'ts', format: 'cjs', sourcemap: 'inline' })`,
      'package.json': JSON.stringify({ jest }),
    })
    const workbench = await breakInCart(folder)
    await workAtBreakpoint(
      workbench,
      await launchUntilPaused(workbench, folder, node, [tool('jest/bin/jest.js')]),
    )
  })

  test('a Vitest test', async () => {
    const check =
      "import { expect, test } from 'vitest'\nimport { total } from './cart'\ntest('total', () => expect(total({ count: 4 })).toBe(28.5))"
    const folder = tempProject({
      ...typed,
      'src/cart.test.ts': check,
      'package.json': '{ "type": "module" }',
    })
    const workbench = await breakInCart(folder)
    const args = [tool('vitest/vitest.mjs'), 'run', '--no-cache', '--test-timeout=0']
    await workAtBreakpoint(workbench, await launchUntilPaused(workbench, folder, node, args))
  })
})

test.each(['source-map', 'eval-source-map'])('a webpack bundle with %s', async (devtool) => {
  const folder = tempProject(plain)
  const config = { mode: 'development', target: 'node', devtool, context: folder, entry: './src/main.js' }
  const script = `require('webpack')(${JSON.stringify(config)}, (error) => { if (error) throw error })`
  await promisify(execFile)(process.execPath, ['-e', script], { cwd: folder })
  await debugBuilt(folder, 'dist/main.js', process.execPath, 'js')
})

test('a breakpoint is hit again after tsx watch restarts the program', async () => {
  const folder = tempProject({ ...typed, 'package.json': '{}' })
  const workbench = await breakInCart(folder)
  const args = [tool('tsx/dist/cli.mjs'), 'watch', 'src/main.ts']
  const first = workbench.on(await launchUntilPaused(workbench, folder, process.execPath, args))
  await first.resume()
  await expect.poll(first.output).toContain('total 33')
  const again = workbench.nextEvent('debugger.stateChanged', ({ execution }) => execution.state === 'paused')
  appendFileSync(join(folder, 'src/main.ts'), '// saved again')
  const { target } = await again
  expect(target).not.toBe(first.id)
  expect(stackOf(await workbench.on(target).whenPaused())).toEqual([
    'total cart.ts:9',
    '(anonymous) main.ts:3',
  ])
})

test('a Vite build for the server', async () => {
  const folder = tempProject({ ...typed, 'package.json': '{ "type": "module" }' })
  await runTool(folder, 'vite/bin/vite.js', 'build', '--ssr', 'src/main.ts', '--sourcemap')
  await debugBuilt(folder, 'dist/main.js', process.execPath)
})

test.each(nodeMajors.filter((major) => major >= 24))("Node %i's own type stripping", async (major) => {
  const files = Object.entries(typed).map(([name, text]) => [
    name,
    text.replace(/from '(.*)'/, "from '$1.ts'"),
  ])
  const folder = tempProject({ ...Object.fromEntries(files), 'package.json': '{ "type": "module" }' })
  const workbench = await breakInCart(folder)
  const file = join(folder, 'src/main.ts')
  const program = await startProgram({ file, flag: '--inspect-wait', node: nodeBinary(major) })
  const target = await workbench.attach(program)
  const pause = await target.whenPaused()
  expect(stackOf(pause)).toEqual(['total cart.ts:9', '(anonymous) main.ts:3'])
  const source = await workbench.run('debugger.source', { file, target: target.id })
  expect(source).toEqual({ file, text: files[2][1], library: false })
  const cart = await workbench.run('debugger.source', { file: pause.frames[0].file, target: target.id })
  expect(cart.text).toContain('interface Order')
  expect(await target.text('scaled(subtotal)')).toBe('21')
})
