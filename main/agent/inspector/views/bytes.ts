import { Buffer } from 'node:buffer'
import { types } from 'node:util'
import type { AnswerTo, Traits } from '../../../../shared/inspector/queries'
import { functionTextOf } from '../../values/function-text'
import { getPrototypeOf, getterOf, isObject, uncurry } from '../../values/intrinsics'
import { itemCountOf } from '../../values/items'
import { primitiveLiteral } from '../copy/primitive-literal'

const Bytes = Uint8Array
const toText = uncurry<Uint8Array, [BufferEncoding, number, number], string>(Buffer.prototype.toString)
const typedArrayPrototype = getPrototypeOf(Bytes.prototype) as object

export const typedArrayName = getterOf<string>(typedArrayPrototype, Symbol.toStringTag)

function windowOf(prototype: object): (view: object) => Uint8Array {
  const buffer = getterOf<ArrayBuffer>(prototype, 'buffer')
  const offset = getterOf<number>(prototype, 'byteOffset')
  const length = getterOf<number>(prototype, 'byteLength')
  // A detached buffer has no length, and cannot be viewed.
  return (view) =>
    itemCountOf(buffer(view), 'arrayBuffer') === 0
      ? new Bytes()
      : new Bytes(buffer(view), offset(view), length(view))
}
const typedArrayBytes = windowOf(typedArrayPrototype)
const dataViewBytes = windowOf(DataView.prototype)

/** A view of the very bytes, with nothing copied. */
export function bytesOf(value: unknown): Uint8Array | undefined {
  if (types.isTypedArray(value)) return typedArrayBytes(value)
  if (types.isDataView(value)) return dataViewBytes(value)
  if (!types.isAnyArrayBuffer(value)) return undefined
  return itemCountOf(value, 'arrayBuffer') === 0 ? new Bytes() : new Bytes(value as ArrayBuffer)
}

function decoded(bytes: Uint8Array, encoding: BufferEncoding, start: number, end: number): string {
  return toText(Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length), encoding, start, end)
}

const signatures = { 'image/png': '89504e470d0a1a0a', 'image/jpeg': 'ffd8ff' } as const

export function pictureTypeOf(bytes: Uint8Array): Traits['picture'] {
  const start = decoded(bytes, 'hex', 0, 8)
  return (['image/png', 'image/jpeg'] as const).find((type) => start.startsWith(signatures[type]))
}

export function readBytes(value: unknown, offset: number, count: number): AnswerTo<'bytes'> {
  const bytes = bytesOf(value) ?? new Bytes()
  return {
    kind: 'bytes',
    total: bytes.length,
    offset,
    base64: decoded(bytes, 'base64', offset, offset + count),
  }
}

function characterStart(bytes: Uint8Array, position: number): number {
  let start = position
  while (start > 0 && position - start < 3 && ((bytes[start] ?? 0) & 0xc0) === 0x80) start--
  return start
}

function wholeTextOf(value: unknown): string {
  if (typeof value === 'string') return value
  if (typeof value === 'function') return functionTextOf(value)
  return isObject(value) ? '' : primitiveLiteral(value)
}

/** A part of a primitive's or a function's text, or of bytes as UTF-8. No part begins inside a character. */
export function readText(value: unknown, offset: number, count: number): AnswerTo<'text'> {
  const bytes = bytesOf(value)
  if (bytes) {
    const text = decoded(bytes, 'utf8', characterStart(bytes, offset), characterStart(bytes, offset + count))
    return { kind: 'text', total: bytes.length, offset, text }
  }
  const whole = wholeTextOf(value)
  const startAt = (position: number) =>
    (whole.codePointAt(position - 1) ?? 0) > 0xffff ? position - 1 : position
  return {
    kind: 'text',
    total: whole.length,
    offset,
    text: whole.slice(startAt(offset), startAt(offset + count)),
  }
}
