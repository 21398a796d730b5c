import { types } from 'node:util'
import { refusal } from '../../../../shared/links/refusal'
import { notOfTheValue } from '../../store/snapshot/stand-ins'
import {
  apply,
  defineProperty,
  deleteProperty,
  getPrototypeOf,
  hasOwn,
  mapGet,
  mapSize,
  setSize,
  uncurry,
} from '../../values/intrinsics'
import { ownValue } from '../../values/properties'
import type { Attachment } from '../runtime/behaviour'
import type { Hit } from '../runtime/hit'
import { Site } from '../runtime/site'

type Change = Partial<Pick<Hit, 'key' | 'oldValue' | 'newValue'>> & { result: string }
/** Says what a call is about to change, if anything. */
type Foresight<Collection> = (collection: Collection, first: unknown, second: unknown) => Change | undefined
type AnyMap = Map<unknown, unknown>

const mapHas = uncurry<AnyMap, [unknown], boolean>(Map.prototype.has)
const setHas = uncurry<Set<unknown>, [unknown], boolean>(Set.prototype.has)
const cleared = (size: number): Change | undefined =>
  size > 0 ? { result: 'cleared', oldValue: size, newValue: 0 } : undefined

const mapChanges: Record<string, Foresight<AnyMap>> = {
  set(map, key, newValue) {
    if (!mapHas(map, key)) return { result: 'added', key, newValue }
    const oldValue = mapGet(map, key)
    return Object.is(oldValue, newValue) ? undefined : { result: 'changed', key, oldValue, newValue }
  },
  delete: (map, key) =>
    mapHas(map, key) ? { result: 'removed', key, oldValue: mapGet(map, key) } : undefined,
  clear: (map) => cleared(mapSize(map)),
}

const setChanges: Record<string, Foresight<Set<unknown>>> = {
  add: (set, item) => (setHas(set, item) ? undefined : { result: 'added', key: item, newValue: item }),
  delete: (set, item) => (setHas(set, item) ? { result: 'removed', key: item, oldValue: item } : undefined),
  clear: (set) => cleared(setSize(set)),
}

const watched = new WeakMap<object, { site: Site; restore(): void }>()

function intercept(collection: object): { site: Site; restore(): void } {
  if (!types.isMap(collection) && !types.isSet(collection))
    throw refusal('Only a Map or a Set can be watched for additions and removals')
  const changes = Object.entries(types.isMap(collection) ? mapChanges : setChanges) as [
    string,
    Foresight<object>,
  ][]
  if (!Object.isExtensible(collection)) throw refusal('Cannot watch this collection: it is frozen or sealed')
  const taken = changes.find(([name]) => hasOwn(collection, name))
  if (taken) throw refusal(`Cannot watch this collection: it has a '${taken[0]}' of its own`)

  const site = new Site()
  const methods = changes.map(([name, foresee]) => {
    const { [name]: method } = {
      [name](this: object, ...given: unknown[]): unknown {
        const change = this === collection ? foresee(collection, given[0], given[1]) : undefined
        const hit = change && Object.assign(site.hit(collection, collection), change)
        hit?.begin()
        const result = apply(
          (getPrototypeOf(collection) as Record<string, () => unknown>)[name] as () => unknown,
          this,
          given,
        )
        hit?.after()
        return result
      },
    }
    defineProperty(method as object, notOfTheValue, { value: true })
    defineProperty(collection, name, { value: method, writable: true, configurable: true })
    return { name, method }
  })
  return {
    site,
    restore() {
      for (const { name, method } of methods)
        if (ownValue(collection, name) === method) deleteProperty(collection, name)
      watched.delete(collection)
    },
  }
}

/** Watches one Map or Set, by giving it methods of its own. Gives the way to end the watch. */
export function watchCollection(collection: object, attachment: Attachment): () => void {
  const watch = watched.get(collection) ?? intercept(collection)
  watched.set(collection, watch)
  watch.site.add(attachment)
  return () => {
    watch.site.remove(attachment)
    if (watch.site.all.length === 0) watch.restore()
  }
}
