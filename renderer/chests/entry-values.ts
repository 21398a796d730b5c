import { codeToRead } from '../../shared/chests/code'
import { chestLimits } from '../../shared/chests/limits'
import type { ChestView, EntryView } from '../../shared/chests/records'
import type { LiveValue } from '../../shared/contract/chests'
import { valueLimits } from '../../shared/values/limits'
import type { Owner, Value } from '../../shared/values/value'
import { call } from '../bridge'
import { reportProblem } from '../ui/problems'
import { withProgress } from '../ui/progress'
import { openValue } from '../values/open-value'
import { newOwner } from '../values/owner'
import { rootPath, type ValuePath } from '../values/shown-value'
import { readEntriesAgain } from './chest-store'

/** Holds what the chest tree reads. */
export const treeOwner: Owner = newOwner('chests')

/** The latest answers, by entry, to show while a slow target is asked again. */
const lastSeen = new Map<string, LiveValue>()
let hasLateAnswer = false

function remember(entries: EntryView[], answers: (LiveValue | null)[]): void {
  for (const [index, { id }] of entries.entries()) {
    const answer = answers[index]
    if (!answer) continue
    lastSeen.delete(id)
    lastSeen.set(id, answer)
  }
  for (const oldest of lastSeen.keys()) if (lastSeen.size > valueLimits.pageRows) lastSeen.delete(oldest)
}

/** The live values of a page of entries. It waits only briefly for a target, so that one that hangs stops nothing. */
export async function liveValuesOf(entries: EntryView[]): Promise<(LiveValue | undefined)[]> {
  const live = entries.filter(({ state }) => state === 'live')
  // This read is the one that a late answer asked for. Asking again would go round for ever.
  const usesLateAnswer = hasLateAnswer && live.every(({ id }) => lastSeen.has(id))
  hasLateAnswer = false
  if (live.length > 0 && !usesLateAnswer) {
    let isLate = false
    const asking = call('chests.describe', { entries: live.map(({ id }) => id), owner: treeOwner }).then(
      (answers) => {
        remember(live, answers)
        if (!isLate || !answers.every(Boolean)) return
        hasLateAnswer = true
        readEntriesAgain()
      },
      reportProblem,
    )
    await Promise.race([asking, new Promise((resolve) => setTimeout(resolve, chestLimits.previewTime))])
    isLate = true
  }
  return entries.map((entry) => {
    const seen = lastSeen.get(entry.id)
    return entry.state === 'live' && seen?.value.target === entry.target ? seen : undefined
  })
}

export function pathOf(chest: ChestView, entry: EntryView): ValuePath {
  return rootPath([chest.name, entry.key], codeToRead(chest, entry.usedKey ?? entry.key))
}

/** Where it lives, or for a saved entry its copy in Scratch. */
export function valueOfEntry(entry: EntryView): Promise<Value> {
  return call('chests.value', { entry: entry.id, owner: treeOwner })
}

export async function inspectEntry(chest: ChestView, entry: EntryView): Promise<void> {
  const value = await withProgress(`Opening ${entry.key}…`, () => valueOfEntry(entry))
  await openValue({ value, name: entry.key, path: pathOf(chest, entry) })
}
