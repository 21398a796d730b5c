import { type ChestView, clipboardId, type EntryView } from '../../shared/chests/records'
import type { Destination } from '../../shared/contract/chests'
import type { DropRule } from '../shell/feature'
import { isUsable, runningId } from '../shell/targets'
import { copyKey, type Drag, type DropOffer } from '../ui/drag'
import { showPlacements, storeValues, transferEntries } from './placing'
import { copyIntoTarget, loadUnasked, pasteEntries } from './using'
import { hasValue } from './wording'

const entriesIn = ({ items }: Drag): EntryView[] => items.flatMap((item) => item.chestEntry ?? [])

/** `where` ends the sentence, such as `here` or `to a new chest`; `within` does for storing. */
function dropInto(to: Destination, drag: Drag, where: string, within: string): DropOffer | undefined {
  const entries = entriesIn(drag)
  if (entries.length > 0) {
    const mode = drag.copy ? 'copy' : 'move'
    const says = drag.copy ? `Copy ${where}` : `Move ${where} · ${copyKey} copies`
    return { says, effect: mode, drop: () => transferEntries(entries, to, mode) }
  }
  const values = drag.items.flatMap(({ value, name }) => (value ? { value, name } : []))
  if (values.length === 0) return undefined
  return {
    says: `Store ${within}`,
    drop: async () => showPlacements(storeValues(values, to), { focus: true }),
  }
}

/** On the chest's own row it is `here`; on a row inside it, the offer names it. */
export function dropOnChest(chest: ChestView, drag: Drag, wording: 'here' | 'named'): DropOffer | undefined {
  const entries = entriesIn(drag)
  if (entries.length > 0 && entries.every((entry) => entry.chest === chest.id))
    return { says: 'Already in this chest' }
  if (chest.id === clipboardId && drag.items.length > 1) return { says: 'The clipboard holds one value' }
  if (chest.weak && entries.some(({ state }) => state === 'saved'))
    return { says: 'A saved value cannot be weak' }
  const [where, within] = wording === 'here' ? ['here', 'here'] : [`to ${chest.name}`, `in ${chest.name}`]
  // The clipboard would lose a value that was moved there.
  const copy = drag.copy || chest.id === clipboardId
  return dropInto({ chest: chest.id }, { ...drag, copy }, where, within)
}

export function dropOnEmptySpace(drag: Drag): DropOffer | undefined {
  return dropInto({ create: {} }, drag, 'to a new chest', 'in a new chest')
}

/** A rule for entries that still have a value. */
function forEntries(
  zone: string,
  offer: (entries: EntryView[], context: Parameters<DropRule['offer']>[1]) => DropOffer | undefined,
): DropRule {
  return {
    zone,
    offer(drag, context) {
      const entries = entriesIn(drag)
      const offered = entries.length > 0 ? offer(entries, context) : undefined
      const lost = entries.find((entry) => !hasValue(entry))
      return offered && lost ? { says: `${lost.key} is ${lost.state}` } : offered
    },
  }
}

export const dropsElsewhere: DropRule[] = [
  forEntries('editor', (entries, { editor }) =>
    editor && !editor.readOnly
      ? {
          says: `Insert the code that reads ${entries.length === 1 ? 'it' : 'them'}`,
          drop: () => pasteEntries(entries, editor),
        }
      : undefined,
  ),
  forEntries('variables', (entries) => ({
    says: entries.length === 1 ? 'Load as a variable' : 'Load as variables',
    drop: () => loadUnasked(entries),
  })),
  forEntries('target', (entries, { target }) => {
    if (target === undefined) return undefined
    if (!isUsable(target)) return { says: 'It has ended' }
    const absent = entries.filter((entry) => entry.state !== 'live' || entry.target !== target)
    if (absent.length === 0) return { says: 'Lives here' }
    return { says: 'Copy here', drop: async () => copyIntoTarget(absent, await runningId(target)) }
  }),
]
