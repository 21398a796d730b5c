import process from 'node:process'
import { types } from 'node:util'
import { type GraphSymbol, Holes, type Key, type Shape } from '../../../../shared/snapshot/graph'
import { snapshotLimits } from '../../../../shared/snapshot/limits'
import { finish, Pace, type Steps } from '../../../../shared/snapshot/steps'
import { SnapshotWriter } from '../../../../shared/snapshot/writer'
import { getPrototypeOf, hasOwn, isArray, isProxy } from '../../values/intrinsics'
import { privateSlotsOf, readPrivateOfAll } from '../../values/private-slots'
import { functionNameOf, ownValue } from '../../values/properties'
import { type CodecKind, codecs } from './codecs'
import { type FieldSources, fieldsOf, listedNamesOf } from './fields'
import { noMoreItems } from './item-cursors'
import { type Lineage, lineageOf } from './lineage'
import { Numbering, OwnMap } from './numbering'
import { readPlainValues } from './plain-values'
import { keptAsData, Placeholder } from './stand-ins'
import { describeSymbol } from './symbols'

const placeholderLength = 200
const noKeys: Key[] = []
const placeholderShape: Shape = { kind: 'placeholder', className: 'Placeholder', keys: [] }

interface Met {
  lineage: Lineage
  /** The shapes that its objects had lately, which the next one very likely has too. */
  recent: { kind: CodecKind; keys: Key[]; number: number }[]
}

function sameKeys(left: Key[], right: Key[]): boolean {
  if (left.length !== right.length) return false
  for (let i = 0; i < left.length; i++) if (left[i] !== right[i]) return false
  return true
}

/** What an object that is never copied is called. The process and its environment may hold secrets. */
function opaqueNameOf(object: object): string | undefined {
  if (isProxy(object)) return 'Proxy'
  if (typeof object === 'function') return `function ${functionNameOf(object)}`.trim()
  if (object === process.env) return 'process.env'
  // Each vm context has a global of its own.
  return hasOwn(object, 'globalThis') && ownValue(object, 'globalThis') === object ? 'globalThis' : undefined
}

/** Takes one snapshot, breadth first and with no recursion, in as many steps as its runner likes. */
export class Capture implements FieldSources {
  /** With no instance alive, V8 drops the hidden classes at each full collection, and the optimised code with them. */
  static readonly resident = new Capture()
  static {
    finish(Capture.resident.run([{}]))
  }

  readonly writer = new SnapshotWriter()
  readonly pace = new Pace()
  placeholders = 0
  /** What the first placeholder stands for. */
  firstPlaceholder: string | undefined
  /** The classes whose private fields no hook will restore. */
  readonly withBarePrivates = new Set<string | null>()
  readonly #numbering = new Numbering()
  readonly #plainValues: unknown[] = [null]
  readonly #symbols = new OwnMap<symbol, GraphSymbol>()
  readonly #met = new OwnMap<object | null, Met>()
  readonly #readAhead = new Map<object, [string, unknown][]>()

  /** Captures that follow each other closely can share `lineages`. */
  constructor(private readonly lineages = new Map<object | null, Lineage>()) {}

  /** The share of the objects found so far that are written. It can fall, as more are found. */
  get progress(): number {
    return this.#numbering.given / (this.#numbering.found || 1)
  }

  *run(root: unknown): Steps<void> {
    const numbering = this.#numbering
    this.#write(root)
    while (numbering.given < numbering.found) {
      const rest = this.#writeNodes()
      if (rest) yield* rest
      else if (numbering.given < numbering.found) yield
    }
    this.writer.end()
  }

  /** Whether the object becomes a placeholder, and whether its class leaves fields out. */
  omissionsOf(object: object): { placeholder?: string; excludes?: boolean } {
    const met = this.#meet(object)
    return typeof met === 'string'
      ? { placeholder: met.slice(0, placeholderLength) }
      : { excludes: met.lineage.excluded !== undefined }
  }

  symbolOf(symbol: symbol): GraphSymbol {
    const described = this.#symbols.get(symbol) ?? describeSymbol(symbol)
    this.#symbols.set(symbol, described)
    return described
  }

  privateFieldsOf(object: object, lineage: Lineage): [string, unknown][] {
    if (!lineage.hasReviveHook) this.withBarePrivates.add(lineage.className)
    if (!this.#readAhead.has(object) && !lineage.readsOneByOne) this.#readPrivatesAhead(object, lineage)
    const fields = this.#readAhead.get(object)
    this.#readAhead.delete(object)
    if (fields) return fields
    this.pace.charge(Pace.unitsPerStep)
    return privateSlotsOf(object).flatMap(({ kind, name, value }) =>
      kind === 'field' ? [[name, value]] : [],
    )
  }

  /** Stops when a step is done, or at a node that takes steps of its own, which it gives. */
  #writeNodes(): Steps<void> | undefined {
    while (!this.pace.due()) {
      const node = this.#numbering.next()
      if (node === undefined) break
      const rest = typeof node === 'string' ? this.writer.text(node) : this.#writeObject(node)
      if (rest) return rest
    }
    return undefined
  }

  #writeObject(object: object): Steps<void> | undefined {
    const met = this.#meet(object)
    if (typeof met === 'string') {
      this.#writePlaceholder(met)
      return undefined
    }
    const { lineage } = met
    const isOrdinary = lineage.kind === 'object' || !codecs[lineage.kind].matches(object)
    const kind = isArray(object) ? 'array' : isOrdinary ? 'object' : lineage.kind
    const listed = listedNamesOf(object, kind)
    const values = this.#plainValues
    const count = listed && readPlainValues(object, lineage, listed, values)
    if (!listed || count === undefined) return this.#writeInSteps(object, met, kind, listed)
    this.writer.node(this.#shapeNumber(met, kind, kind === 'array' ? noKeys : listed))
    for (let i = 0; i < count; i++) this.pace.charge(this.#write(values[i]))
    return undefined
  }

  *#writeInSteps(object: object, met: Met, kind: CodecKind, listed: string[] | undefined): Steps<void> {
    const { pace } = this
    const { keys, values } = yield* fieldsOf(object, kind, met.lineage, listed, this)
    this.writer.node(this.#shapeNumber(met, kind, keys))
    for (let i = 0; i < values.length; i++) if (pace.due(this.#write(values[i]))) yield
    const next = codecs[kind].items?.(object as never)
    if (!next) return
    for (let item = next(); item !== noMoreItems; item = next()) if (pace.due(this.#write(item, kind))) yield
  }

  /** Reading private fields compiles a script, so it is done for many objects at once. */
  #readPrivatesAhead(first: object, lineage: Lineage): void {
    const prototype = getPrototypeOf(first)
    const batch = this.#numbering
      .upcoming()
      .filter((object): object is object => typeof object === 'object' && !isProxy(object))
      .filter((object) => getPrototypeOf(object) === prototype && !keptAsData.has(object))
    if (batch.length < lineage.privateFields.length * 2) return
    const columns = lineage.privateFields.map((name) => readPrivateOfAll(batch, name))
    this.pace.charge(Pace.unitsPerStep)
    if (columns.includes(undefined)) {
      lineage.readsOneByOne = true
      return
    }
    for (const [row, object] of batch.entries())
      this.#readAhead.set(
        object,
        lineage.privateFields.map((name, column) => [name, columns[column]?.[row]]),
      )
  }

  /** What is known of the object's class, or what to call an object that cannot be copied. */
  #meet(object: object): Met | string {
    const opaqueName = opaqueNameOf(object)
    if (opaqueName) return opaqueName
    const prototype = getPrototypeOf(object)
    if (prototype === Placeholder.prototype) {
      const name = ownValue(object, 'of')
      return typeof name === 'string' ? name : 'object'
    }
    if (prototype === null && types.isModuleNamespaceObject(object)) return 'module'
    let met = this.#met.get(prototype)
    if (!met) {
      met = { lineage: this.lineages.get(prototype) ?? lineageOf(object), recent: [] }
      this.lineages.set(prototype, met.lineage)
      this.#met.set(prototype, met)
    }
    return met.lineage.opaqueAs ?? met
  }

  #shapeNumber({ lineage, recent }: Met, kind: CodecKind, keys: Key[]): number {
    for (let i = 0; i < recent.length; i++) {
      const shape = recent[i]
      if (shape?.kind === kind && sameKeys(shape.keys, keys)) return shape.number
    }
    const number = this.writer.shape({ kind, className: lineage.className, keys })
    if (recent.unshift({ kind, keys, number }) > 8) recent.pop()
    return number
  }

  #writePlaceholder(name: string): void {
    this.placeholders++
    this.firstPlaceholder ??= name
    this.writer.node(this.writer.shape(placeholderShape))
    this.writer.primitive(name.slice(0, placeholderLength))
  }

  /** Gives the units of work that it was. */
  #write(value: unknown, holder?: CodecKind): number {
    const { writer } = this
    if (typeof value === 'string') {
      if (value.length > snapshotLimits.lineLength) writer.reference(this.#numbering.add(value))
      else writer.primitive(value)
      return 1 + (value.length >> 7)
    }
    if (typeof value === 'symbol') writer.primitive(this.symbolOf(value))
    else if (
      typeof value === 'bigint' &&
      BigInt.asIntN(snapshotLimits.bigintBits, value) !== value &&
      holder !== 'boxed'
    )
      writer.reference(this.#numbering.add(new Placeholder('huge BigInt')))
    else if (value === null || (typeof value !== 'object' && typeof value !== 'function'))
      writer.primitive(value as number)
    else if (holder === 'array' && Holes.are(value)) writer.holes(value.count)
    else writer.reference(this.#numbering.numberOf(value))
    return 1
  }
}
