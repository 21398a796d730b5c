import { GraphNode } from './graph'
import { elementSizes } from './kinds'
import { snapshotLimits } from './limits'

/** Three bytes make four characters of base64. */
export const bytesPerPiece = (snapshotLimits.lineLength / 4) * 3

export function base64Piece(bytes: Uint8Array, start: number): string {
  const length = Math.min(bytesPerPiece, bytes.length - start)
  return Buffer.from(bytes.buffer, bytes.byteOffset + start, length).toString('base64')
}

export function bytesNode(bytes: Uint8Array): GraphNode {
  const items = ['Uint8Array']
  for (let start = 0; start < bytes.length; start += bytesPerPiece) items.push(base64Piece(bytes, start))
  return new GraphNode({ kind: 'bytes', className: 'Uint8Array', keys: [] }, [], items)
}

const piecesOf = (node: GraphNode) => node.items.slice(1) as string[]

export function byteLengthOf(node: GraphNode): number {
  return piecesOf(node).reduce((total, piece) => total + Buffer.byteLength(piece, 'base64'), 0)
}

export function elementCountOf(node: GraphNode): number {
  return Math.floor(byteLengthOf(node) / (elementSizes.get(node.items[0] as string) ?? 1))
}

/** A buffer with memory of its own, never a slice of Node's pool. */
export function bytesOf(node: GraphNode): Buffer<ArrayBuffer> {
  const bytes = Buffer.alloc(byteLengthOf(node))
  let offset = 0
  for (const piece of piecesOf(node)) offset += bytes.write(piece, offset, 'base64')
  return bytes
}

type ElementList = ArrayLike<number | bigint> & Iterable<number | bigint>
type TypedArrayClass = new (buffer: ArrayBuffer, offset: number, length: number) => ElementList

/** The numbers of a typed array; the bytes of anything else, and of a type that this Node lacks. */
export function elementsOf(node: GraphNode): ElementList {
  const bytes = bytesOf(node)
  const type = node.items[0] as string
  const TypedArray = type.endsWith('Array') && (Reflect.get(globalThis, type) as TypedArrayClass | undefined)
  return TypedArray ? new TypedArray(bytes.buffer, 0, elementCountOf(node)) : bytes
}
