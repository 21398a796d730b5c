import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { transformSync } from 'esbuild'
import { describe, expect, it } from 'vitest'
import type { MethodScope } from '../../../shared/inspector/changes'
import { startInspecting } from '../../support/inspector'
import { nodeBinary, nodeMajors } from '../../support/node-versions'
import { stayAlive, tempFolder } from '../../support/workbench'

const shop = `import { sep } from 'node:path'
let rate = 2
class Base {
  label() { return 'base' }
}
class Cart extends Base {
  #net = 10
  label() { return 'cart' }
  total() {
    return this.#net * rate + sep
  }
}
Object.assign(globalThis, { one: new Cart(), other: new Cart(), raise: () => rate++ })
process.stdin.on('data', () => { debugger })
`

async function start(options = {}) {
  const started = await startInspecting(shop, { name: 'shop.mjs', ...options })
  const cart = await started.open('one')
  const slotOf = (name: string) => ({
    id: cart.id,
    handle: cart.handle,
    slot: { kind: 'property', name } as const,
  })
  const edit = (name: string, source: string, scope: MethodScope = 'class') =>
    started.run('inspector.editMethod', { ...slotOf(name), source, scope })
  const write = (edit: { id: number }) => started.run('inspector.writeSource', { id: cart.id, edit: edit.id })
  return { ...started, cart, slotOf, edit, write }
}

describe.each(nodeMajors)('editing a method on Node %i', (major) => {
  it('keeps its closure, private fields, imports and super, for one object or its class', async () => {
    const { target, run, cart, slotOf, edit } = await start({ node: nodeBinary(major) })
    const totals = () => target.text("[one.total(), other.total()].join(' ')")
    const original = await target.evaluate('one.total')
    expect(await run('inspector.method', slotOf('total'))).toMatchObject({
      className: 'Cart',
      place: { line: 9 },
      source: expect.stringContaining('#net * rate'),
    })

    await edit('total', 'total() { return super.label() + sep + (this.#net + rate) }', 'object')
    await target.evaluate('raise()')
    expect(await totals()).toBe("'base/13 30/'")
    await cart.undoAll()
    await edit('total', 'total() { return this.#net - rate }')
    expect((await run('inspector.method', slotOf('total'))).source).toBe(
      'total() { return this.#net - rate }',
    )
    await edit('total', 'total() { return this.#net ** rate }')
    expect(await totals()).toBe("'1000 1000'")
    await cart.undoAll()
    expect((await target.evaluate('one.total')).identity).toBe(original.identity)
    expect(await target.text("Object.hasOwn(one, 'total')")).toBe('false')
  })
})

describe('a method edit', () => {
  it('says why it cannot be made, and changes nothing', async () => {
    const { target, cart, edit } = await start()
    await expect(edit('total', 'total() { return 1 + }')).rejects.toThrow(/Unexpected/)
    await expect(edit('total', 'total() { return this.#none }')).rejects.toThrow(/#none/)
    await target.evaluate('Object.freeze(one)')
    await expect(edit('total', 'total() { return 1 }', 'object')).rejects.toThrow('the object is frozen')
    expect([await target.text('one.total()'), await cart.edits()]).toEqual(["'20/'", []])
  })

  it('made during a pause takes effect on resume, unless it is cancelled', async () => {
    const { target, program, cart, edit, run } = await start()
    program.child.stdin?.write('pause\n')
    await target.whenPaused()
    const cancelled = await edit('label', "label() { return 'never' }")
    expect((await edit('total', 'total() { return this.#net }')).state).toBe('pending')
    await run('inspector.undo', { id: cart.id, edit: cancelled.id })
    await target.resume()
    await expect.poll(cart.edits).toMatchObject([{ state: 'applied' }])
    expect(await target.text('one.label() + one.total()')).toBe("'cart10'")
  })

  it('that waits for the resume outlasts its window', async () => {
    const { target, program, cart, edit } = await start()
    program.child.stdin?.write('pause\n')
    await target.whenPaused()
    await edit('total', 'total() { return this.#net }')
    await cart.close()
    await target.resume()
    await expect.poll(() => target.text('other.total()')).toBe('10')
  })

  it('is written to its file after showing the difference, again and again', async () => {
    const { program, cart, edit, write, run } = await start()
    const before = readFileSync(program.file, 'utf8')
    const first = await edit('label', "label() { return 'a longer label' }")
    const { path, hunks } = await run('inspector.difference', { id: cart.id, edit: first.id })
    expect([path, hunks.flatMap(({ lines }) => lines.filter((line) => line[0] !== ' '))]).toEqual([
      program.file,
      ["-  label() { return 'cart' }", "+  label() { return 'a longer label' }"],
    ])
    expect(readFileSync(program.file, 'utf8')).toBe(before)
    await write(first)
    await write(await edit('total', 'total() {\n    return 1\n  }'))
    await write(await edit('label', "label() { return 'last' }"))
    expect(readFileSync(program.file, 'utf8')).toBe(
      before.replace("'cart'", "'last'").replace('this.#net * rate + sep', '1'),
    )

    const late = await edit('total', 'total() { return 2 }')
    writeFileSync(program.file, '// my own work')
    await expect(write(late)).rejects.toThrow('has changed since the program loaded it')
    expect(readFileSync(program.file, 'utf8')).toBe('// my own work')
  })

  it('goes to the original source, never to a generated file', async () => {
    const original = `class Cart {\n  total(): number { return 1 }\n}\nObject.assign(globalThis, { one: new Cart() });${stayAlive}console.log('ready')\n`
    const { code } = transformSync(original, { loader: 'ts', sourcemap: 'inline', sourcefile: 'shop.ts' })
    const folder = tempFolder({ 'shop.ts': original, 'shop.cjs': code })
    const { edit, write, target } = await start({ file: join(folder, 'shop.cjs') })
    await write(await edit('total', 'total(): number { return 2 }'))
    expect(await target.text('one.total()')).toBe('2')
    expect(['shop.ts', 'shop.cjs'].map((name) => readFileSync(join(folder, name), 'utf8'))).toEqual([
      original.replace('return 1', 'return 2'),
      code,
    ])
  })

  it('of code with no file stays in the process', async () => {
    const { edit, write, target } = await start()
    await target.evaluate('one.extra = function () { return 1 }')
    await expect(write(await edit('extra', 'function () { return 2 }'))).rejects.toThrow(
      'cannot be written to its file',
    )
    expect(await target.text('one.extra()')).toBe('2')
  })
})

it('shows the source of any function, and its place where it has one', async () => {
  const { open, run, program } = await start()
  const sourceOf = async (code: string) => run('inspector.source', await open(code))
  expect(await sourceOf('one.label')).toEqual({
    source: "label() { return 'cart' }",
    place: { file: program.file, line: 8 },
  })
  expect((await sourceOf('one.constructor')).source).toMatch(/^class Cart extends Base \{[\s\S]*total/)
  expect((await sourceOf("require('node:path').join")).place?.file).toBe('node:path')
  for (const [code, source] of [
    ['Math.max', '[native code]'],
    ['(a) => a + 1', '(a) => a + 1'],
  ]) {
    const shown = await sourceOf(code ?? '')
    expect([shown.source, shown.place]).toEqual([expect.stringContaining(source ?? ''), undefined])
  }
})
