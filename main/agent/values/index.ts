import type { AgentHandlers } from '../../../shared/contract/define'
import type { valueAgentCalls } from '../../../shared/contract/values'
import { packPage } from '../../../shared/values/packed-page'
import type { SlotKey } from '../../../shared/values/value'
import type { Agent } from '../core/agent'
import { readPrivate } from './private-slots'

export function installValues(agent: Agent): { handlers: AgentHandlers<typeof valueAgentCalls> } {
  const { handles, listings } = agent

  function read(object: Record<PropertyKey, unknown>, slot: SlotKey): unknown {
    if (slot.kind === 'private') return readPrivate(object, slot.name)
    return object[slot.kind === 'item' ? slot.index : (listings.propertyNameOf(slot) ?? '')]
  }

  return {
    handlers: {
      'values.describe': (input) =>
        input.handles.map((handle) =>
          handles.has(handle) ? agent.describe(handles.resolve(handle), input.owner) : null,
        ),
      'values.page': (input) => packPage(agent.target, listings.page(handles.resolve(input.handle), input)),
      'values.runGetter'({ handle, slot, owner }) {
        const object = handles.resolve(handle) as Record<PropertyKey, unknown>
        try {
          return {
            threw: false,
            value: agent.keep(
              agent.limited(() => read(object, slot)),
              owner,
            ),
          }
        } catch (thrown) {
          return { threw: true, value: agent.keep(thrown, owner) }
        }
      },
      'values.hold': ({ handle, owner }) => agent.keep(handles.resolve(handle), owner),
      'values.release': ({ owner }) => handles.release(owner),
    },
  }
}
