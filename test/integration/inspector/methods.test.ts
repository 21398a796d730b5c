import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { transformSync } from 'esbuild'
import { describe, expect, it } from 'vitest'
import type { MethodScope } from '../../../shared/inspector/changes'
import { breakAt } from '../../support/debugger'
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
  get net() { return this.#net }
  set net(net) { this.#net = this.#whole(net) }
  #whole(net) { return Math.round(net) }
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

  it('replaces one half of an accessor, and keeps the other', async () => {
    const { target, run, cart, slotOf } = await start({ node: nodeBinary(major) })
    const edit = (half: 'get' | 'set', source: string, scope: MethodScope) =>
      run('inspector.editMethod', { ...slotOf('net'), half, source, scope })
    const nets = () => target.text("one.net = other.net = 4.2; [one.net, other.net].join(' ')")
    expect((await run('inspector.method', { ...slotOf('net'), half: 'get' })).source).toBe(
      'get net() { return this.#net }',
    )
    await edit('set', 'set net(net) { this.#net = this.#whole(net * rate) }', 'class')
    await edit('get', 'get net() { return super.label() + this.#net }', 'object')
    expect(await nets()).toBe("'base8 8'")
    expect((await cart.edits()).map(({ label }) => label)).toEqual([
      'edited set net() in Cart',
      'edited get net() on this object',
    ])
    await cart.undoAll()
    expect([await nets(), await target.text('Object.keys(one).length')]).toEqual(["'4 4'", '0'])
  })
})

describe('a method edit', () => {
  it('says why it cannot be made, and changes nothing', async () => {
    const { target, cart, edit, run, slotOf } = await start()
    await expect(run('inspector.method', { ...slotOf('total'), half: 'set' })).rejects.toThrow(
      'has no setter',
    )
    await expect(
      run('inspector.method', { ...slotOf(''), slot: { kind: 'private', name: '#whole' } }),
    ).rejects.toThrow('fixes a private method')
    await expect(edit('total', 'total() { return 1 + }')).rejects.toThrow(/Unexpected/)
    await expect(edit('total', 'total() { return this.#none }')).rejects.toThrow(/#none/)
    await target.evaluate('Object.freeze(one)')
    await expect(edit('total', 'total() { return 1 }', 'object')).rejects.toThrow('the object is frozen')
    expect([await target.text('one.total()'), await cart.edits()]).toEqual(["'20/'", []])
  })

  it('for the whole class shows a breakpoint on the old lines as not bound, until it is undone', async () => {
    const { workbench, program, cart, edit, run } = await start()
    await breakAt(workbench, program.file, '#net * rate')
    await breakAt(workbench, program.file, "'cart'")
    const looks = async () =>
      (await run('debugger.breakpoints', {})).map(({ bound, replaced }) => [bound.length, replaced])
    const bound = [1, undefined]
    await edit('total', 'total() { return 1 }', 'object')
    expect(await looks()).toEqual([bound, bound])
    await cart.undoAll()
    await edit('total', 'total() { return 1 }')
    await edit('total', 'total() { return 2 }')
    expect(await looks()).toEqual([bound, [0, true]])
    await cart.undoAll()
    expect(await looks()).toEqual([bound, bound])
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
