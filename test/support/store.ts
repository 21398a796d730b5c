import fc from 'fast-check'
import { Capture } from '../../main/agent/store/snapshot/capture'
import { Revival } from '../../main/agent/store/snapshot/revival'
import { formatOf } from '../../shared/formats'
import { readSnapshot } from '../../shared/snapshot/reader'
import { finish } from '../../shared/snapshot/steps'

export const seeded = { seed: 20_261_221, numRuns: 300 }

export function capture(value) {
  const taking = new Capture()
  finish(taking.run(value))
  return { lines: taking.writer.lines, placeholders: taking.placeholders }
}

export function revive(lines) {
  const revival = new Revival()
  const value = finish(revival.run(finish(readSnapshot(lines))))
  return { value, notes: [...revival.notes] }
}

export const copyOf = (value) => revive(capture(value).lines).value
export const graphOf = (value) => finish(readSnapshot(capture(value).lines))

export const readFile = (extension, text, asOneValue = true) =>
  finish(formatOf(extension).read(text, { name: 'file', asOneValue }))
export const readValue = (extension, text) => revive(readFile(extension, text).entries[0].snapshot).value

export function writeFile(extension, contents) {
  const { pieces, losses } = finish(formatOf(extension).write(contents))
  return { text: pieces.join(''), losses }
}
export const writeValue = (extension, value) =>
  writeFile(extension, {
    name: 'file',
    entries: [{ key: 'file', snapshot: capture(value).lines, place: 'whole' }],
  })

/** Any UTF-16, lone surrogates and line breaks too. */
export const anyText = fc.oneof(
  fc.string(),
  fc.constantFrom('__proto__', 'constructor', 'length', 'then', '', '0', "it's", '#x', '\\', '\ud800'),
  fc.array(fc.nat(0xffff), { maxLength: 6 }).map((codes) => String.fromCharCode(...codes)),
)

/** Graphs in which any container may refer to any other, itself included. */
export function graphs(leaf: fc.Arbitrary<unknown>, kinds: string[]) {
  const slot = fc.oneof(fc.record({ leaf }), fc.record({ link: fc.nat() }))
  const container = fc.record({
    kind: fc.constantFrom(...kinds),
    slots: fc.array(fc.tuple(anyText, slot, slot), { maxLength: 5 }),
  })
  return fc.array(container, { minLength: 1, maxLength: 6 }).map((plans) => {
    const makers = {
      object: () => ({}),
      bare: () => Object.create(null),
      map: () => new Map(),
      set: () => new Set(),
    }
    const objects = plans.map(({ kind }) => makers[kind]?.() ?? [])
    const resolve = (given) => ('link' in given ? objects[given.link % objects.length] : given.leaf)
    for (const [i, { kind, slots }] of plans.entries()) {
      for (const [name, key, given] of slots) {
        const value = resolve(given)
        if (kind === 'map') objects[i].set(resolve(key), value)
        else if (kind === 'set') objects[i].add(value)
        else if (kind === 'array') objects[i].push(value)
        else if (kind === 'sparse') objects[i][objects[i].length + name.length] = value
        else
          Object.defineProperty(objects[i], name, {
            value,
            enumerable: true,
            writable: true,
            configurable: true,
          })
      }
    }
    return objects[0]
  })
}

export const anyGraph = graphs(
  fc.oneof(
    anyText,
    fc.double(),
    fc.bigInt(),
    fc.date(),
    fc.constantFrom(undefined, null, true, -0, Number.NaN, Symbol.iterator, Symbol.for('a b'), /a\/(b)/giu),
    fc.uint8Array().map((bytes) => Buffer.from(bytes)),
    fc.float64Array(),
    fc.bigInt64Array(),
    fc.webUrl().map((text) => new URL(text)),
  ),
  ['object', 'bare', 'array', 'sparse', 'map', 'set'],
)

/** Equal in every part, in order, and in which parts are the same object. Says where they first differ. */
export function differenceBetween(first, second): string | undefined {
  const [twins, used] = [new Map(), new Set()]
  const waiting = [[first, second, 'value']]
  const inside = (object) => {
    if (object instanceof Map || object instanceof Set) return [...object.entries()].flat()
    if (object instanceof Date) return [object.getTime()]
    return object instanceof RegExp || object instanceof URL ? [String(object)] : []
  }
  for (const [a, b, path] of waiting) {
    if (Object(a) !== a || Object(b) !== b) {
      if (!Object.is(a, b)) return `${path}: ${String(a)} became ${String(b)}`
      continue
    }
    if (twins.get(a) === b) continue
    if (twins.has(a) || used.has(b)) return `${path}: shared differently`
    twins.set(a, b)
    used.add(b)
    if (Object.getPrototypeOf(a) !== Object.getPrototypeOf(b)) return `${path}: another class`
    const [left, right] = [a, b].map((object) => [
      ...Reflect.ownKeys(object).flatMap((key) => [key, object[key]]),
      ...inside(object),
    ])
    if (left.length !== right.length) return `${path}: another size`
    for (const [i, part] of left.entries()) waiting.push([part, right[i], `${path}/${i}`])
  }
  return undefined
}
