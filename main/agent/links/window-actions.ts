import type { WindowLink } from '../../../shared/contract/links'
import { linkLimits } from '../../../shared/links/limits'
import type { Control, NodeKind } from '../../../shared/links/outline'
import type { Reification } from '../../../shared/links/reifications'
import { previewText } from '../../../shared/values/value'
import { now } from '../values/intrinsics'
import { previewOf } from '../values/previews'
import type { LinkRecord } from './link-record'
import type { Registry } from './registry'
import type { Behaviour } from './runtime/behaviour'
import { callerSite } from './runtime/callers'
import type { Hit } from './runtime/hit'
import { invokerOf } from './runtime/meta-behaviour'
import { reifiers, type Setting, variablesOf } from './runtime/reifiers'

export interface Write {
  number: number
  time: number
  change: string
  oldValue: unknown
  newValue: unknown
  by: ReturnType<typeof callerSite>
}

/** What the actions need from the rest of the agent. */
export interface Services {
  registry: Registry
  histories: WeakMap<LinkRecord, Write[]>
  resolve(handle: string): unknown
  collect(chest: string, value: unknown): void
  pause(description: string, values: Record<string, unknown>): void
}

/** Where a link from the window is. */
export interface Situation extends Omit<Setting, 'control'> {
  title: string
  /** `cart.ts:18`. */
  place: string
}

const shown = (value: unknown): string => previewText(previewOf(value))
const verbs: Record<NodeKind, string> = {
  method: 'is called',
  call: 'is called',
  assignment: 'is written',
  read: 'is read',
  return: 'is reached',
  statement: 'is reached',
}

function controlOf({ action, condition }: WindowLink, kind: NodeKind): Control {
  const invokes = kind === 'method' || kind === 'call'
  if (invokes && condition?.uses.includes('value')) return 'after'
  if (kind === 'statement' || action.kind === 'pause' || action.kind === 'evaluate') return 'before'
  if (action.kind === 'collect') return action.what === 'value' ? 'after' : 'before'
  return action.kind === 'log' || !invokes ? 'after' : 'before'
}

/** What a Map or a Set is about to do, or has done; for anything else, nothing. */
function changeOf(hit: Hit, { name }: Situation): string {
  if (name !== undefined || typeof hit.result !== 'string') return ''
  return hit.result === 'cleared' ? hit.result : `${hit.result} ${shown(hit.key)}`
}

function valuesOf(hit: Hit, kind: NodeKind, control: Control): Record<string, unknown> {
  if (kind === 'assignment') return { old: hit.oldValue, new: hit.newValue }
  if (kind === 'read' || kind === 'return') return { value: hit.value }
  if (kind === 'statement') return {}
  return {
    receiver: hit.receiver,
    arguments: hit.arguments,
    ...(control === 'after' && { value: hit.value }),
  }
}

function lineOf(hit: Hit, situation: Situation): string {
  const { kind, title } = situation
  if (kind === 'statement') return `${title}: ${shown(variablesOf(hit))}`
  if (kind === 'assignment')
    return `${[title, changeOf(hit, situation)].join(' ').trim()}: ${shown(hit.oldValue)} → ${shown(hit.newValue)}`
  if (kind === 'read' || kind === 'return') return `${title}: ${shown(hit.value)}`
  return `${title.replace(/\(\)$/, '')}(${hit.arguments?.slice(0, 10).map(shown).join(', ')}) → ${shown(hit.value)}`
}

function runnerOf(
  { id, action }: WindowLink,
  situation: Situation,
  control: Control,
  record: LinkRecord,
  services: Services,
): Behaviour['run'] {
  const { kind, title, place } = situation
  switch (action.kind) {
    case 'count':
      return () => {}
    case 'evaluate':
      return (hit) => hit.scope?.(`${id} action`)
    case 'log':
      return (hit) => services.registry.log(() => lineOf(hit, situation))
    case 'pause':
      return (hit) => {
        services.registry.send()
        const change = changeOf(hit, situation)
        services.pause(
          change ? `Paused: ${title}, ${change}` : `Paused: ${title.replace(/ =$/, '')} ${verbs[kind]}`,
          valuesOf(hit, kind, control),
        )
      }
    case 'history': {
      const writes: Write[] = []
      services.histories.set(record, writes)
      return (hit) => {
        if (writes.length === linkLimits.historyLength) writes.shift()
        writes.push({
          number: record.hits,
          time: now(),
          change: changeOf(hit, situation),
          oldValue: hit.oldValue,
          newValue: hit.newValue,
          by: callerSite(),
        })
      }
    }
    case 'collect': {
      const collected = (hit: Hit): unknown => {
        if (action.what === 'object') return hit.object
        if (action.what === 'arguments') return hit.arguments?.slice()
        return kind === 'statement' ? variablesOf(hit) : kind === 'assignment' ? hit.newValue : hit.value
      }
      return (hit) => {
        services.collect(action.chest, { value: collected(hit), time: new Date(), place })
        if (record.hits % action.limit === 0)
          record.stop(
            `It has collected ${action.limit} values, which is its limit. Enable it to collect as many again.`,
          )
      }
    }
  }
}

/** What a link made in the window does. */
export function windowBehaviour(
  link: WindowLink,
  situation: Situation,
  record: LinkRecord,
  services: Services,
): Behaviour {
  const { id, action, condition } = link
  const { kind } = situation
  const control = controlOf(link, kind)
  const uses = new Set<Reification>(condition?.uses)
  const showsValues = action.kind !== 'count' && action.kind !== 'evaluate'
  if (showsValues && kind === 'statement' && action.kind !== 'pause') uses.add('context')
  if (showsValues && (kind === 'read' || kind === 'return')) uses.add('value')
  if (showsValues && kind === 'assignment' && action.kind !== 'collect') uses.add('oldValue')

  const expressions: Record<string, string> = {}
  if (action.kind === 'evaluate') expressions[`${id} action`] = action.code
  let test: Behaviour['test']
  if (condition) {
    // In the window, an assignment's `value` is the new one, whenever the link fires.
    const setting = { ...situation, control: 'after' as const }
    const invoke = invokerOf(condition.uses.map((name) => reifiers[name](setting)))
    if ('inline' in condition) {
      expressions[`${id} condition`] = condition.inline
      test = (hit) => hit.scope && invoke(hit.scope(`${id} condition`) as () => unknown, undefined, hit)
    } else {
      const compiled = services.resolve(condition.handle) as () => unknown
      test = (hit) => invoke(compiled, hit.object, hit)
    }
  }
  return {
    control,
    test,
    uses,
    expressions,
    metalevel: false,
    run: runnerOf(link, situation, control, record, services),
  }
}
