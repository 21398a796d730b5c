import { quoted } from '../../../shared/chests/errors'
import { chestLimits } from '../../../shared/chests/limits'
import { heldValue, isCollected } from '../../../shared/chests/replica/holdings'
import { type Named, nameOf } from '../../../shared/chests/replica/name-table'
import type { Replica } from '../../../shared/chests/replica/replica'
import { type Holding, isOwn, type LocalEntry } from '../../../shared/chests/replica/state'
import type { LiveValue } from '../../../shared/contract/chests'
import type { ChestTag, Owner } from '../../../shared/values/value'
import type { Agent } from '../core/agent'
import { isObject } from '../values/intrinsics'

const viewNames: Record<string, string> = {
  result: 'the results',
  inspector: 'an inspector window',
  pause: 'the paused frame',
  watch: 'a watch expression',
  chests: 'a getter’s result in the chest tree',
}

function listedNameOf(item: Named): string {
  return (item.listedName ?? nameOf(item)).slice(0, 200)
}

export function tagsOf(replica: Replica, value: unknown): ChestTag[] | undefined {
  return replica.holdings
    .find(value)
    ?.entries.slice(0, chestLimits.tags)
    .map((entry) => ({
      chest: listedNameOf(entry.chest),
      key: isOwn(entry) ? listedNameOf(entry) : `${listedNameOf(entry)} (copy)`,
    }))
}

function viewOf(owner: Owner): string {
  const [kind = '', name = ''] = owner.split(':')
  return kind === 'binding' ? `the variable ${name.slice(0, 200)}` : (viewNames[kind] ?? `the ${kind} view`)
}

/** The parts of the workbench that keep an object alive, whatever the program does. */
function holdersOf(agent: Agent, holding: Holding, object: object): string[] {
  const holders = new Set(agent.handles.ownersOf(object).map(viewOf))
  for (const { chest } of holding.entries)
    if (!chest.weak) holders.add(`chest ${quoted(listedNameOf(chest))}`)
  if (holding.keeping === 'strongly') holders.add('Undo')
  return [...holders].slice(0, chestLimits.tags)
}

export function describeEntry(agent: Agent, entry: LocalEntry | undefined, owner: Owner): LiveValue | null {
  if (!entry?.holding || isCollected(entry.holding)) return null
  const value = heldValue(entry.holding)
  const isWeak = entry.chest.weak && isOwn(entry) && isObject(value)
  return { value: agent.describe(value, owner), heldBy: isWeak ? holdersOf(agent, entry.holding, value) : [] }
}
