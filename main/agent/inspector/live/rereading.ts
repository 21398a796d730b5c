import { types } from 'node:util'
import { inspectorLimits } from '../../../../shared/inspector/limits'
import type { Query } from '../../../../shared/inspector/queries'
import type { Agent } from '../../core/agent'
import { withHiddenProperties } from '../../values/hidden-properties'
import { internalSlotsOf, isCopyByV8 } from '../../values/internal-slots'
import { isObject, isProxy, now, ownKeys } from '../../values/intrinsics'
import { kindOf } from '../../values/kinds'
import { type KeyList, keptKeysOf } from '../../values/own-keys'
import { ownValue } from '../../values/properties'

const { keysPerSecond, liveKeys } = inspectorLimits

interface Followed {
  /** V8's copies of a closure's scopes. The view that shows them holds them. */
  scopes: WeakRef<object>[]
  /** Their variables that the closure's script assigns to. */
  assigned: string[]
}

function isDue({ keys, time }: KeyList): boolean {
  return keys.length <= liveKeys && now() - time >= (1000 * keys.length) / keysPerSecond
}

function scriptIdOf(closure: object): string | undefined {
  return withHiddenProperties(closure, ({ internalProperties = [] }) => {
    const location = internalProperties.find(({ name }) => name.endsWith('Location]]'))?.value?.value
    return (location as { scriptId?: string } | undefined)?.scriptId
  })
}

/** Renews the copies that rows are made from, where a quiet look cannot tell that they are out of date. */
export class Rereading {
  readonly #followed = new WeakMap<object, Followed>()

  constructor(private readonly agent: Agent) {}

  before(query: Query): void {
    const { handles } = this.agent
    for (const { handle, part } of query.kind === 'rows' ? query.ranges : []) {
      const value = part !== 'items' && handles.has(handle) ? handles.resolve(handle) : undefined
      if (!isObject(value) || isProxy(value)) continue
      if (typeof value === 'function' || types.isGeneratorObject(value)) this.#closure(value)
      else if (kindOf(value) === 'object') keptKeysOf(value, isDue)
    }
  }

  /**
   * V8's descriptions do not tell two objects of one class apart. Reading the real ones compiles a script, which
   * V8 announces to the workbench, so that is done only while a variable that can change holds an object.
   */
  #closure(closure: object): void {
    const known = this.#followed.get(closure)
    const copies = known?.scopes.map((scope) => scope.deref())
    if (known && copies?.every(isObject)) {
      const holdsObject = (scope: object) => known.assigned.some((name) => isObject(ownValue(scope, name)))
      if (copies.some(holdsObject)) internalSlotsOf(closure)
      return
    }
    const scopes = internalSlotsOf(closure).flatMap(({ value }) =>
      isObject(value) && isCopyByV8(value) && kindOf(value) === 'object' ? [value] : [],
    )
    const followed: Followed = {
      scopes: scopes.map((scope) => new WeakRef(scope)),
      assigned: known?.assigned ?? [],
    }
    this.#followed.set(closure, followed)
    const scriptId = scriptIdOf(closure)
    if (known || scriptId === undefined || scopes.length === 0) return
    const names = scopes.flatMap(ownKeys).filter((name) => typeof name === 'string')
    this.agent
      .ask('inspector.assignedAmong', { scriptId, names: names.slice(0, 10_000) })
      .then((assigned) => {
        followed.assigned = assigned
      }, this.agent.report)
  }
}
