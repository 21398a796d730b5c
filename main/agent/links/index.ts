import type { AgentHandlers } from '../../../shared/contract/define'
import type { linkAgentCalls, PrivateMember } from '../../../shared/contract/links'
import { refusal } from '../../../shared/links/refusal'
import type { AgentChests } from '../chests/api'
import type { Agent } from '../core/agent'
import type { AgentDebugger } from '../debugger'
import { getOwnPropertyDescriptor } from '../values/intrinsics'
import { MetaLink } from './meta-link'
import { MetaLinks } from './meta-links'
import { Compiling } from './methods/compiling'
import { Functions } from './methods/functions'
import { functionsWithTexts, slotsHolding } from './methods/holders'
import type { LinkedFunction } from './methods/linked-function'
import { Probes } from './methods/probes'
import { asSubject, Reaches } from './methods/reaches'
import type { Slot } from './methods/slots'
import { registerMap } from './methods/source-maps'
import type { Callable } from './methods/wrapper'
import { Registry } from './registry'
import { Trees } from './trees'
import type { Services } from './window-actions'
import { WindowLinks } from './window-links'

export interface AgentLinks {
  handlers: AgentHandlers<typeof linkAgentCalls>
  /** The function that a link's wrapper stands for; anything else as it is. */
  originalOf<Value>(value: Value): Value
}

interface Earlier {
  debugger: AgentDebugger
  chests: AgentChests
}

export function installLinks<Given extends Earlier>(agent: Agent, earlier: Given): AgentLinks {
  const { handles } = agent
  const functions = new Functions()
  const reaches = new Reaches(functions)
  const probes = new Probes(agent)
  agent.onDispose(() => probes.arm([]))
  const compiling = new Compiling(agent)
  const registry = new Registry(agent)
  const trees = new Trees(agent, reaches, new MetaLinks(registry, compiling))
  const services: Services = {
    registry,
    histories: new WeakMap(),
    resolve: (handle) => handles.resolve(handle),
    collect: (chest, value) => earlier.chests.collect(chest, value),
    pause: (description, values) => earlier.debugger.pauseProgram(description, values),
  }
  const windowLinks = new WindowLinks(reaches, compiling, services)

  agent.names.set('MetaLink', MetaLink)
  agent.exposed.links = { ast: trees.ast.bind(trees), probes }

  const objectOf = (handle: string): object => asSubject(handles.resolve(handle))
  const listOf = (handle: string): unknown[] => handles.resolve(handle) as unknown[]
  function linkedOf(handle: string): LinkedFunction {
    const callable = handles.resolve(handle)
    if (typeof callable !== 'function') throw refusal('This is not a function')
    return functions.of(callable)
  }

  function slotOf(linked: LinkedFunction, holder: object, key: string): Slot {
    const descriptor = getOwnPropertyDescriptor(holder, key)
    const part = (['get', 'set'] as const).find((half) => functions.known(descriptor?.[half]) === linked)
    return { holder, key, part: part ?? 'value' }
  }

  const handlers: AgentLinks['handlers'] = {
    'links.functionsAmong': ({ among, texts, owner }) =>
      functionsWithTexts(listOf(among), texts).map((found) =>
        found.slice(0, 1000).map((callable) => handles.hold(owner, callable)),
      ),
    'links.holdersOf': ({ handle, among, key, owner }) =>
      slotsHolding(functions, objectOf(handle), listOf(among), key)
        .slice(0, 100)
        .map((slot) => ({ handle: handles.hold(owner, slot.holder), key: String(slot.key) })),
    'links.unknownClass': ({ handle, name, owner }) => {
      const declarer = reaches.declarerOf(objectOf(handle), name)
      return reaches.routesOf(declarer) ? null : handles.hold(owner, declarer)
    },
    'links.learnClass': ({ handle, members }) => {
      const callableOf = (member: PrivateMember) =>
        member.handle ? (objectOf(member.handle) as Callable) : undefined
      reaches.learn(
        objectOf(handle),
        members.map((member) => ({ ...member, callable: callableOf(member) })),
      )
      trees.learned()
    },
    'links.functionIn': ({ handle, slot, owner }) => {
      const linked = slot ? windowLinks.reachOf(objectOf(handle), slot).linked : linkedOf(handle)
      return handles.hold(owner, linked.original)
    },
    'links.accessorIn': ({ handle, slot, on, owner }) => {
      const reach = windowLinks.accessorOf(objectOf(handle), slot, on)
      return reach ? handles.hold(owner, reach.linked.original) : null
    },
    'links.learnFunction': ({ handle, outline }) => {
      linkedOf(handle).outline ??= outline
      trees.learned()
    },
    'links.addOnNode': ({ link, handle, node, holders, member, title, notes }) => {
      const linked = linkedOf(handle)
      const slots = holders.map((holder) => slotOf(linked, objectOf(holder.handle), holder.key))
      linked.home ??= slots[0]?.holder
      const reach = member
        ? reaches.ofPrivate(linked.home as object, member.name, member.part)
        : {
            ...reaches.ofFunction(linked.original),
            slots,
            name: linked.outline?.variable ?? holders[0]?.key ?? title,
          }
      windowLinks.addOnNode(link, { ...reach, title }, node, notes)
    },
    'links.addOnObject': ({ link, handle, watched, label }) =>
      windowLinks.addOnObject(link, objectOf(handle), watched, label),
    'links.setEnabled': ({ id, enabled }) => registry.get(id).setEnabled(enabled),
    'links.remove': ({ id }) => {
      const record = registry.find(id)
      if (record) registry.remove(record)
    },
    'links.removeAll': () => registry.removeAll(),
    'links.history': ({ id, owner, offset, count }) => {
      const writes = services.histories.get(registry.get(id)) ?? []
      const page = writes.toReversed().slice(offset, offset + count)
      const shown = (value: unknown) => agent.describe(value, owner)
      return {
        total: writes.length,
        writes: page.map((write) => ({
          ...write,
          oldValue: shown(write.oldValue),
          newValue: shown(write.newValue),
        })),
      }
    },

    'links.work': ({ handle }) => linkedOf(handle).work() ?? {},
    'links.finishWork': (outcome) => {
      const linked = linkedOf(outcome.handle)
      if ('failure' in outcome) return compiling.finished(linked, outcome.failure)
      linked.unbindable ??= outcome.unbindable
      linked.finish(outcome.done, probes.madeBy(outcome.probe))
      compiling.finished(linked)
    },
    'links.prepareProbe': ({ handle, parameters, home }) =>
      probes.prepare(linkedOf(handle), parameters, home === undefined ? undefined : objectOf(home)),
    'links.armProbes': ({ probes: numbers }) => probes.arm(numbers),
    'links.madeBy': ({ probe, owner }) => agent.keep(probes.madeBy(probe), owner),
    'links.registerMap': ({ comments }) => registerMap(comments),
    'links.dropProbe': ({ probe }) => probes.drop(probe),
  }
  return { handlers, originalOf: (value) => functions.originalOf(value) }
}
