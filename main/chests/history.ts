import { chestLimits } from '../../shared/chests/limits'
import { freeName } from '../../shared/chests/names'
import { type ChestRecord, clipboardId } from '../../shared/chests/records'
import { WorkbenchError } from '../../shared/failure'
import type { KeptEntry, Place, Registry } from './registry'

export type Action =
  | { do: 'move'; entry: KeptEntry; to: Place }
  | { do: 'remove'; entry: KeptEntry }
  | { do: 'return'; entry: KeptEntry }
  | { do: 'addChest'; chest: ChestRecord }
  | { do: 'dropChest'; chest: ChestRecord }
  | { do: 'nameChest'; chest: ChestRecord; name: string }

interface Step {
  label: string
  /** In the order in which their causes happened, so they run from the last to the first. */
  inverses: Action[]
}

function placeOf({ chest, key, usedKey, order }: KeptEntry): Place {
  return { chest, key, usedKey, order }
}

/** Programs go on changing chests between a step and its undoing, so a place may no longer do. */
function usablePlace(registry: Registry, entry: KeptEntry, place: Place): Place | undefined {
  const chest = registry.chests.get(place.chest)
  if (!chest || (chest.weak && entry.life.state === 'saved')) return undefined
  if (entry.home && (registry.holderOf(chest.id, entry.home) ?? entry) !== entry) return undefined
  const keys = registry.keysOf(chest.id)
  if (chest.id === clipboardId && [...keys.values()].some((other) => other !== entry)) return undefined
  if ((keys.get(place.key) ?? entry) === entry) return place
  return { chest: chest.id, key: freeName(place.key, keys), order: place.order }
}

/** Does what can still be done of an action, and gives the action that takes it back. */
export function perform(registry: Registry, action: Action): Action | undefined {
  if ('entry' in action) {
    const { entry } = action
    if (action.do === 'return') {
      const place = registry.removed.has(entry.id) && usablePlace(registry, entry, placeOf(entry))
      if (place) registry.add(entry, place, { cause: 'returned' })
      else registry.forget(entry)
      return place ? { do: 'remove', entry } : undefined
    }
    if (registry.entries.get(entry.id) !== entry) return undefined
    if (action.do === 'remove') {
      registry.remove(entry, true)
      return { do: 'return', entry }
    }
    const from = placeOf(entry)
    const place = usablePlace(registry, entry, action.to)
    if (place) registry.move(entry, place)
    return place && { do: 'move', entry, to: from }
  }

  const { chest } = action
  if (action.do === 'addChest') {
    if (registry.chests.has(chest.id)) return undefined
    registry.addChest(Object.assign(chest, { name: freeName(chest.name, registry.names) }))
    return { do: 'dropChest', chest }
  }
  if (registry.chests.get(chest.id) !== chest) return undefined
  if (action.do === 'dropChest') {
    if (registry.keysOf(chest.id).size > 0) return undefined
    registry.dropChest(chest)
    return { do: 'addChest', chest }
  }
  const former = chest.name
  if (former === action.name) return undefined
  registry.changeChest(chest, { name: freeName(action.name, registry.names) })
  return { do: 'nameChest', chest, name: former }
}

/** Undo and redo for what a person does in the tree. What a program does is its own business. */
export class History {
  private readonly done: Step[] = []
  private readonly undone: Step[] = []

  constructor(private readonly registry: Registry) {}

  get labels(): { undo?: string; redo?: string } {
    return { undo: this.done.at(-1)?.label, redo: this.undone.at(-1)?.label }
  }

  record(label: string, inverses: (Action | undefined)[]): void {
    const step = { label, inverses: inverses.filter((action) => action !== undefined) }
    if (step.inverses.length === 0) return
    this.done.push(step)
    this.discard(this.undone.splice(0))
    this.discard(this.done.splice(0, this.done.length - chestLimits.undoSteps))
  }

  undo(): void {
    this.replay(this.done, this.undone, 'undo')
  }

  redo(): void {
    this.replay(this.undone, this.done, 'redo')
  }

  forget(): void {
    this.discard([...this.done.splice(0), ...this.undone.splice(0)])
  }

  private replay(from: Step[], to: Step[], verb: string): void {
    const step = from.pop()
    if (!step) throw new WorkbenchError('NothingToUndoError', `There is nothing to ${verb}.`)
    const inverses = step.inverses.reverse().flatMap((action) => perform(this.registry, action) ?? [])
    if (inverses.length > 0) to.push({ label: step.label, inverses })
    else
      throw new WorkbenchError(
        'NothingToUndoError',
        `Cannot ${verb} “${step.label}”: those chests have changed since.`,
      )
  }

  private discard(steps: Step[]): void {
    for (const { inverses } of steps)
      for (const action of inverses) if (action.do === 'return') this.registry.forget(action.entry)
  }
}
