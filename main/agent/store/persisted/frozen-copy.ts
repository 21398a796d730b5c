import type { Cell } from '../../../../shared/snapshot/graph'
import { finish } from '../../../../shared/snapshot/steps'
import type { ClassLinks } from '../snapshot/class-links'
import { Revival } from '../snapshot/revival'
import { notOfTheValue } from '../snapshot/stand-ins'

function refuseWrite(): never {
  throw new TypeError(
    'This is a frozen copy of a persisted value. Write through a reference: ref(key).value = …',
  )
}
Object.defineProperty(refuseWrite, notOfTheValue, { value: true })

/** Freezing does not reach what these keep inside. */
const mutators: Partial<Record<string, string[]>> = {
  map: ['set', 'delete', 'clear'],
  set: ['add', 'delete', 'clear'],
  date: Object.getOwnPropertyNames(Date.prototype).filter((name) => name.startsWith('set')),
}
/** Bytes and URLs cannot be frozen, and a frozen RegExp cannot be used. */
const unfreezable = ['bytes', 'url', 'query', 'regexp']

export interface FrozenCopy {
  value: unknown
  /** Nothing in it can be changed, so it may be handed out again. */
  isSealed: boolean
  notes: Set<string>
}

export function frozenCopy(cell: Cell, classes: ClassLinks): FrozenCopy {
  const revival = new Revival(classes)
  const value = finish(revival.run(cell))
  let isSealed = revival.built.size === 0
  for (const [{ shape }, object] of revival.objects) {
    if (unfreezable.includes(shape.kind)) isSealed = false
    else {
      for (const name of mutators[shape.kind] ?? [])
        Reflect.defineProperty(object, name, { value: refuseWrite })
      Object.freeze(object)
    }
  }
  return { value, isSealed, notes: revival.notes }
}
