import { type Cell, GraphNode, type Shape } from '../snapshot/graph'

const widestSharedShape = 64

/** Makes the objects that a parser reads, and lets those with the same keys share a shape. */
export class Records {
  readonly #shapes = new Map<string, Shape>()

  fill(node: GraphNode, fields: Map<string, Cell>, className: string, ston?: string): GraphNode {
    const shape: Shape = { kind: 'object', className, keys: [...fields.keys()], ston }
    node.values = [...fields.values()]
    node.shape = shape
    if (fields.size > widestSharedShape) return node
    const identity = JSON.stringify(shape)
    node.shape = this.#shapes.get(identity) ?? shape
    this.#shapes.set(identity, node.shape)
    return node
  }

  make(fields: Map<string, Cell>, className: string, ston?: string): GraphNode {
    return this.fill(new GraphNode(arrayShape), fields, className, ston)
  }
}

export const arrayShape: Shape = { kind: 'array', className: 'Array', keys: [] }
