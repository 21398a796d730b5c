import type { Handlers } from '../../shared/contract/define'
import type { valueCommands } from '../../shared/contract/values'
import type { Owner, Value, ValueRef } from '../../shared/values/value'
import type { Parts } from '../parts'

export function createValues({ targets, emit }: Parts): { handlers: Handlers<typeof valueCommands> } {
  async function describe(refs: ValueRef[], owner: Owner): Promise<(Value | null)[]> {
    const values: (Value | null)[] = refs.map(() => null)
    const asked = targets.all().map(async ({ id, agent }) => {
      const places = refs.flatMap((ref, place) => (ref.target === id ? [{ place, handle: ref.handle }] : []))
      if (places.length === 0) return
      const described = await agent.call('values.describe', {
        handles: places.map(({ handle }) => handle),
        owner,
      })
      for (const [at, { place }] of places.entries()) values[place] = described[at] ?? null
    })
    await Promise.all(asked)
    return values
  }

  return {
    handlers: {
      'values.describe': ({ refs, owner }) => describe(refs, owner),
      'values.page': ({ ref, ...range }) =>
        targets.get(ref.target).agent.call('values.page', { ...range, handle: ref.handle }),
      async 'values.runGetter'({ ref, slot, owner }) {
        const reading = await targets
          .get(ref.target)
          .agent.call('values.runGetter', { handle: ref.handle, slot, owner })
        emit('values.stale', { target: ref.target })
        return reading
      },
      'values.hold': ({ ref, owner }) =>
        targets.get(ref.target).agent.call('values.hold', { handle: ref.handle, owner }),
      'values.release'({ owner }) {
        // Not awaited: a target that hangs must not hold up the rest, and each target takes its calls in order.
        for (const { agent, fault } of targets.all()) agent.call('values.release', { owner }).catch(fault)
      },
    },
  }
}
