import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { build } from 'esbuild'
import { expect, onTestFinished, test } from 'vitest'
import { breakAt, debugging, stackOf } from '../../support/debugger'
import { startProgram, startWorkbench, tempFolder } from '../../support/workbench'

const original = `interface Shape {
  width: number
}
function area(shape: Shape): number {
  const squared: number = shape.width * shape.width
  if (squared > 100) debugger
  return Math.abs(squared)
}
process.stdin.on('data', (width) => console.log('area', area({ width: Number(width) })))
console.log('ready in', process.cwd())
`
const comment = (url: string) => `\n//# source${'MappingURL'}=${url}\n`

async function built(options = {}, files: Record<string, string> = { 'src/area.ts': original }) {
  const folder = tempFolder(files)
  const paths = { absWorkingDir: folder, entryPoints: ['src/area.ts'], outfile: 'dist/area.cjs' }
  await build({ ...paths, sourcemap: true, sourcesContent: false, platform: 'node', ...options })
  return { folder, source: join(folder, 'src/area.ts'), script: join(folder, 'dist/area.cjs') }
}

async function attachTo(options: Parameters<typeof startProgram>[0], before?: () => void) {
  const program = await startProgram(options)
  await program.printed('ready')
  before?.()
  const workbench = await startWorkbench()
  const target = debugging(workbench, await workbench.attach(program))
  async function pauseWith(input: string) {
    program.child.stdin?.write(input)
    const pause = await target.whenPaused()
    const source = await workbench.run('debugger.source', { file: pause.frames[0].file, target: target.id })
    return { pause, source }
  }
  return { program, workbench, target, pauseWith }
}

type Paths = Awaited<ReturnType<typeof built>>
const editMap = (changes: object) => (paths: Paths) => {
  const map = JSON.parse(readFileSync(`${paths.script}.map`, 'utf8'))
  writeFileSync(`${paths.script}.map`, JSON.stringify({ ...map, ...changes }))
}

test.each<[string, (paths: Paths) => void, string]>([
  ['is missing', ({ script }) => rmSync(`${script}.map`), 'is missing'],
  ['is not JSON', ({ script }) => writeFileSync(`${script}.map`, '<html>'), 'is broken: it is not JSON'],
  ['has no mappings', editMap({ mappings: 7 }), 'is broken: it lacks'],
  ['has damaged mappings', editMap({ mappings: 'AA!A' }), 'is broken: its mappings'],
  [
    'names a file that is no source',
    editMap({ sources: ['../src/key.pem'] }),
    'sources that cannot be found',
  ],
  [
    'is older than its source',
    ({ source }) => writeFileSync(source, `// one\n// two\n${original}`),
    'is stale',
  ],
  [
    'is older than its script',
    ({ script }) => writeFileSync(script, `0;\n1;\n${readFileSync(script)}`),
    'is stale',
  ],
])('falls back to the generated code, and says so, when the map %s', async (_, damage, notice) => {
  const paths = await built({}, { 'src/area.ts': original, 'src/key.pem': original })
  damage(paths)
  const { target, pauseWith } = await attachTo({ file: paths.script })
  const { source } = await pauseWith('11')
  expect(source).toMatchObject({ file: paths.script, text: readFileSync(paths.script, 'utf8') })
  expect(source.notice).toContain(notice)
  expect(await target.output()).toContain(source.notice)
  expect(await target.text('squared')).toBe('121')
})

test('fetches no map from the network', async () => {
  let requests = 0
  const server = createServer((_, response) => response.end(`${requests++}`))
  await new Promise<void>((listening) => server.listen(0, '127.0.0.1', listening))
  onTestFinished(() => void server.close())
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}/a.js.map`
  const source = `process.stdin.on('data', () => { debugger }); console.log('ready')${comment(url)}`
  const { pauseWith } = await attachTo({ source })
  expect((await pauseWith('go')).source.notice).toContain('nothing is fetched from the network')
  expect(requests).toBe(0)
})

test('shows the source that runs when the file has changed since', async () => {
  const { source: file, script } = await built({ sourcesContent: true })
  writeFileSync(file, '// rewritten\n')
  const { pause, source } = await (await attachTo({ file: script })).pauseWith('11')
  expect(stackOf(pause)[0]).toBe('area area.ts:6')
  expect(source).toMatchObject({ file, text: original, notice: expect.stringContaining('has changed') })
})

test('finds renamed variables in a bundle too large to analyse whole, and skips its libraries', async () => {
  const filler = Array.from({ length: 40_000 }, (_, n) => `table.push((value) => value.length + ${n})`).join(
    '\n',
  )
  const { source, script } = await built(
    { bundle: true, minifyIdentifiers: true, sourcesContent: true },
    {
      'src/area.ts': `import { twice } from 'big'\n${original.replace('Math.abs(squared)', 'twice(() => {\nreturn squared + 1\n})')}`,
      'node_modules/big/index.js': `const table = (globalThis.table = [])\n${filler}\nexport const twice = (read) => {\nlet n = 0\nwhile (n < 500) n++\nreturn read() * 2\n}`,
    },
  )
  const { workbench, target, pauseWith } = await attachTo({ file: script })
  await breakAt(workbench, source, 'return twice')
  await pauseWith('3')
  expect(await target.variables()).toMatchObject({ shape: '{width: 3}', squared: '9' })
  expect(await target.text('squared + shape.width')).toBe('12')
  expect(await target.step('into')).toBe('(anonymous) area.ts:9')
  expect((await target.whenPaused()).frames[1]).toMatchObject({ library: true })
})

// A container's files are not on this disk: here they are removed once the program has loaded them.
test.each(['plain', 'mapped'])(
  'binds in a %s program whose files are elsewhere on this disk',
  async (kind) => {
    const { folder, script } = await built({ sourcesContent: true, sourcemap: kind === 'mapped' && 'inline' })
    const [name, text] =
      kind === 'plain' ? ['dist/area.cjs', readFileSync(script, 'utf8')] : ['src/area.ts', original]
    const file = join(tempFolder({ [`checkout/${name}`]: text }), 'checkout', name)
    const { workbench, target, pauseWith } = await attachTo({ file: script, cwd: folder }, () =>
      rmSync(folder, { recursive: true }),
    )
    expect((await breakAt(workbench, file, 'return Math')).bound).toHaveLength(1)
    const { source } = await pauseWith('3')
    expect(source).toMatchObject({ file, text })
    expect(await target.text('squared')).toBe('9')
  },
)

test('reads a source over the protocol when it is nowhere on this disk', async () => {
  const { folder, script } = await built({ sourcemap: false })
  const text = readFileSync(script, 'utf8')
  const { workbench, target, pauseWith } = await attachTo({ file: script }, () =>
    rmSync(folder, { recursive: true }),
  )
  expect((await pauseWith('11')).source).toEqual({ file: script, text, library: false })
  await target.detach()
  await expect(workbench.run('debugger.source', { file: script })).rejects.toThrow('no target has loaded it')
})

test("lists loaded sources and the project's other files, libraries last", async () => {
  const { folder, script } = await built()
  mkdirSync(join(folder, 'node_modules'))
  for (const name of ['src/later.ts', 'node_modules/idle.js', 'notes.txt'])
    writeFileSync(join(folder, name), '')
  const { workbench, target } = await attachTo({ file: script, cwd: folder })
  const entries = await workbench.run('debugger.sources', { target: target.id })
  expect(entries.slice(0, 4).map(({ label, loaded, library }) => [label, loaded, library])).toEqual([
    ['dist/area.cjs', true, false],
    ['src/area.ts', true, false],
    ['src/later.ts', false, false],
    [expect.stringMatching(/^node:/), true, true],
  ])
  await expect(workbench.run('debugger.source', { file: join(folder, 'notes.txt') })).rejects.toThrow(
    'not a source file',
  )
})
