import { isObject } from '../../values/intrinsics'
import { kindOf } from '../../values/kinds'
import { SeenObjects } from '../seen-objects'
import { fieldsOf, standsFor } from './parts'
import { itemsToWrite } from './writing'

/** A literal nested deeper than this is cut into parts, since parsers refuse deep nesting. */
const deepestNesting = 100

function* childrenOf(object: object): Generator<unknown> {
  const kind = kindOf(object)
  if (kind === 'object' || kind === 'error') for (const { value } of fieldsOf(object)) yield value
  if (kind !== 'array' && kind !== 'map' && kind !== 'set') return
  for (const { key, value } of itemsToWrite(object)) {
    yield key
    yield value
  }
}

/** The objects that need a variable: in a graph with a cycle, all that are shared, and those that lie deep. */
export function* objectsToName(root: unknown): Generator<void, Set<object>> {
  const seen = new SeenObjects()
  const shared = new Set<object>()
  const deep = new Set<object>()
  const ancestors = new Set<unknown>()
  const open: { object?: object; children: Iterator<unknown> }[] = [{ children: [root].values() }]
  let cyclic = false

  for (let top = open[0]; top; top = open[open.length - 1]) {
    yield
    const next = top.children.next()
    const child = standsFor(next.value)
    if (next.done) ancestors.delete(open.pop()?.object)
    else if (!isObject(child) || typeof child === 'function') continue
    else if (seen.add(child)) {
      if (open.length % deepestNesting === 0) deep.add(child)
      ancestors.add(child)
      open.push({ object: child, children: childrenOf(child) })
    } else {
      shared.add(child)
      cyclic ||= ancestors.has(child)
    }
  }
  if (!cyclic) return deep
  for (const object of deep) shared.add(object)
  return shared
}
