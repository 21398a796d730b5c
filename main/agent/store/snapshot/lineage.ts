import { getOwnPropertyDescriptor, getPrototypeOf, hasOwn, isArray, isProxy } from '../../values/intrinsics'
import { privateNamesOf } from '../../values/private-names'
import {
  classOfPrototype,
  functionNameOf,
  isBuiltInPrototype,
  ownValue,
  prototypesOf,
} from '../../values/properties'
import { type CodecKind, codecs } from './codecs'

export const hooks = {
  exclude: Symbol.for('chest.exclude'),
  additional: Symbol.for('chest.additional'),
  revive: Symbol.for('chest.revive'),
} as const

/** What a prototype chain says about its objects. Worked out once for each class. */
export interface Lineage {
  className: string | null
  kind: CodecKind
  /** Set when its objects cannot be copied. */
  opaqueAs?: string
  excluded?: Set<unknown>
  additional?: (this: object) => unknown
  hasReviveHook: boolean
  privateFields: string[]
  /** Its private fields cannot be read in bulk: two classes use one name, or some object lacks one. */
  readsOneByOne: boolean
}

const kindsByBase = new Map(
  Object.entries(codecs).flatMap(([kind, { bases }]) =>
    bases.map((base) => [base, kind as CodecKind] as const),
  ),
)

/** Node's own classes that lead to the whole process, by a method that tells them from a program's namesakes. */
const nodeResources = new Map(
  Object.entries({
    Socket: '_writeGeneric',
    Server: '_listen2',
    Timeout: 'refresh',
    Immediate: 'hasRef',
    ChildProcess: 'spawn',
    Worker: 'getHeapSnapshot',
    FileHandle: 'readLines',
    KeyObject: 'equals',
    CryptoKey: 'extractable',
    Blob: 'arrayBuffer',
  }),
)

function isOpaque(prototype: object, name: string): boolean {
  if (name === 'process') return true
  const method = nodeResources.get(name)
  if (method) return hasOwn(prototype, method)
  // Generators and iterators have no class.
  const next = ownValue(prototype, 'next')
  if (!name) return typeof next === 'function' && hasOwn(prototype, Symbol.toStringTag)
  return name !== 'Object' && isBuiltInPrototype(prototype)
}

function excludedBy(chain: object[]): Set<unknown> | undefined {
  const names = chain.flatMap((prototype) => {
    const owner = classOfPrototype(prototype)
    // A getter here is the hook itself, so it may run.
    const list: unknown =
      owner && getOwnPropertyDescriptor(owner, hooks.exclude) && Reflect.get(owner, hooks.exclude)
    if (list === undefined || isArray(list)) return list ?? []
    // Going on would write the very fields that the class wants left out.
    throw new TypeError('chest.exclude must be an array of field names')
  })
  return names.length > 0 ? new Set(names) : undefined
}

export function kindOfChain(chain: object[]): { kind: CodecKind; names: string[] } {
  const names = chain.map((prototype) => {
    const owner = classOfPrototype(prototype)
    return owner ? functionNameOf(owner) : ''
  })
  // A program may have a Map of its own. Classes that Node writes in JavaScript are told by their codecs.
  const isBase = (name: string, i: number) => {
    const kind = kindsByBase.get(name)
    return kind && (codecs[kind].hasOwnPrivates || isBuiltInPrototype(chain[i] as object))
  }
  const base = names.findLast(isBase)
  return { kind: kindsByBase.get(base ?? '') ?? 'object', names }
}

/** For a chain that does not tell, as when a subclass of Map is cut off from `Map.prototype`. */
function kindByTypeTag(object: object): CodecKind {
  const tagged = [...kindsByBase.values()].filter((kind) => !codecs[kind].hasOwnPrivates)
  return tagged.find((kind) => codecs[kind].matches(object)) ?? 'object'
}

export function lineageOf(object: object): Lineage {
  const chain = prototypesOf(object)
  const { kind: byName, names } = kindOfChain(chain)
  const className = getPrototypeOf(object) === null ? null : names.find(Boolean) || 'Object'
  const opaque = byName === 'object' && chain.find((prototype, i) => isOpaque(prototype, names[i] ?? ''))
  const kind = byName === 'object' && !opaque ? kindByTypeTag(object) : byName
  const tag = opaque && ownValue(opaque, Symbol.toStringTag)
  const additional = chain.map((prototype) => ownValue(prototype, hooks.additional)).find(Boolean)
  const privateNames = codecs[kind].hasOwnPrivates ? [] : privateNamesOf(object)
  return {
    className,
    kind,
    opaqueAs: opaque ? (typeof tag === 'string' ? tag : (className ?? 'object')) : undefined,
    excluded: excludedBy(chain),
    additional:
      typeof additional === 'function' && !isProxy(additional) ? (additional as () => unknown) : undefined,
    hasReviveHook: chain.some((prototype) => ownValue(classOfPrototype(prototype) ?? {}, hooks.revive)),
    privateFields: privateNames.filter((member) => member.kind === 'field').map(({ name }) => name),
    readsOneByOne: new Set(privateNames.map(({ name }) => name)).size < privateNames.length,
  }
}
