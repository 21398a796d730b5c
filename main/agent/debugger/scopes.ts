import type { ScopeListing } from '../../../shared/contract/debugger'
import type { ScopeRequest } from '../../../shared/debugger/agent-protocol'
import type { Owner, Value } from '../../../shared/values/value'
import type { Agent } from '../core/agent'
import { getOwnPropertyDescriptor, ownKeys } from '../values/intrinsics'

type Readers = Record<string, () => unknown>

function namesIn(scope: object): string[] {
  return ownKeys(scope).filter(
    (name): name is string => typeof name === 'string' && !/^(__chest|[.*])/.test(name),
  )
}

/** Turns the scope objects of a pause into values. Main calls it with the protocol's handles. */
export class PauseScopes {
  #owner: Owner | undefined

  constructor(private readonly agent: Agent) {}

  /** `readers` give the present values of variables: V8's objects are copies made when the pause began. */
  list(request: ScopeRequest, readers: Readers | undefined, ...values: unknown[]): ScopeListing {
    const { owner, count } = request
    const object = request.whole ? values[0] : this.#merge(request, readers, values)
    const value = this.keep(owner, object)
    const page = this.agent.listings.page(object, { owner, offset: 0, count })
    // `Return value` is a title, and needs no quotes.
    for (const row of request.whole ? [] : page.rows)
      if (row.slot.kind === 'property') row.name = row.slot.name
    return { value, page }
  }

  names(...scopes: object[]): string[][] {
    return scopes.map(namesIn)
  }

  /** A pause's values are let go of here, when the next one has some, which saves a request at each step. */
  keep(owner: Owner, value: unknown): Value {
    if (this.#owner !== undefined && this.#owner !== owner) this.agent.handles.release(this.#owner)
    this.#owner = owner
    return this.agent.keep(value, owner)
  }

  #merge(
    { renames, extras, returned }: ScopeRequest,
    readers: Readers | undefined,
    values: unknown[],
  ): object {
    const merged: Record<string, unknown> = Object.create(null)
    const scopes = values.slice(0, values.length - extras.length) as object[]
    if (returned) merged[returned.name] = this.agent.handles.resolve(returned.handle)
    for (const [index, name] of extras.entries()) {
      const value = values[scopes.length + index]
      // Any sloppy function that is called plainly has this `this`, which tells nothing.
      if (name !== 'this' || value !== globalThis) merged[name] = value
    }

    // A name that nested blocks each declare has one renaming for each, innermost first.
    const unused = new Map<string, (string | null)[]>()
    for (const [generated, written] of renames)
      unused.set(generated, [...(unused.get(generated) ?? []), written])
    const seen = new Set<string>()
    for (const scope of scopes) {
      for (const name of namesIn(scope)) {
        const renamed = unused.get(name)?.shift()
        const read = seen.has(name) ? undefined : readers?.[name]
        seen.add(name)
        const written = renamed === undefined ? name : renamed
        if (written === null || written in merged) continue
        try {
          merged[written] = read ? read() : getOwnPropertyDescriptor(scope, name)?.value
        } catch {
          // Reading a variable before its declaration has run throws. It has no value to show yet.
        }
      }
    }
    return merged
  }
}
