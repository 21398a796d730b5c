import type { Condition, LinkAction, Watched } from '../../../shared/contract/links'
import type { Owner, SlotKey } from '../../../shared/values/value'
import { describeClass } from '../code/classes'
import { withOwner } from '../code/heap'
import type { LinkedTarget } from '../linked-target'
import { methodCondition, watchCondition } from './conditions'

export interface ObjectLink {
  handle: string
  watched: Watched
  action: LinkAction
  condition?: string
  label?: string
}

export async function describeSlot(
  { target, code }: LinkedTarget,
  handle: string,
  slot: SlotKey,
  owner: Owner,
): Promise<void> {
  if (slot.kind !== 'private') return
  const declarer = await target.agent.call('links.unknownClass', { handle, name: slot.name, owner })
  if (declarer) await describeClass(target, code, declarer)
}

/** Puts a link or a watchpoint on one object. Gives its id in the agent. */
export function addOnObject(
  linked: LinkedTarget,
  { handle, watched, action, condition: code, label }: ObjectLink,
): Promise<string> {
  const { agent } = linked.target
  return withOwner(linked.target, async (owner) => {
    let condition: Condition | undefined
    if (watched.on !== 'change') await describeSlot(linked, handle, watched.slot, owner)
    if (watched.on === 'call') {
      const method = await agent.call('links.functionIn', { handle, slot: watched.slot, owner })
      const { located } = await linked.describeFunction(method)
      if (code !== undefined) condition = await methodCondition(linked, code, method, located, owner)
    } else {
      const accessor =
        watched.on === 'change'
          ? null
          : await agent.call('links.accessorIn', { handle, slot: watched.slot, on: watched.on, owner })
      if (accessor) await linked.describeFunction(accessor)
      if (code !== undefined)
        condition = await watchCondition(linked, code, watched.on === 'read' ? 'read' : 'assignment', owner)
    }
    const id = `object:${crypto.randomUUID()}`
    await agent.call('links.addOnObject', {
      link: { id, enabled: true, action, condition },
      handle,
      watched,
      label,
    })
    await linked.linking.settled()
    return id
  })
}
