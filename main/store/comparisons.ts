import type { Handlers } from '../../shared/contract/define'
import type { Side, storeCommands } from '../../shared/contract/store'
import { WorkbenchError } from '../../shared/failure'
import { Comparison } from '../../shared/snapshot/compare/comparison'
import { readSnapshot } from '../../shared/snapshot/reader'
import { copyOfSide, type SideCopy } from './entry-commands'
import { inSlices } from './in-slices'
import { storeLimits } from './limits'
import type { Snapshots, StoreParts } from './snapshots'
import type { Tasks } from './tasks'

function headingOf(side: Side, { title, entry, copy }: SideCopy) {
  const isSaved = entry && (entry.life.state !== 'live' || ('asStored' in side && side.asStored))
  return { title, from: entry?.from, savedAt: isSaved ? copy.takenAt : undefined }
}

function notesOn(sides: SideCopy[]): string[] {
  const notes: string[] = []
  if (sides.some(({ copy }) => copy.placeholders > 0))
    notes.push('Functions, sockets and other placeholders are compared by name only.')
  if (sides.some(({ copy }) => copy.whileRunning))
    notes.push(
      'A value was read in slices while its program ran, so its parts may be from different moments.',
    )
  return notes
}

type CompareCommands = Pick<
  Handlers<typeof storeCommands>,
  Extract<keyof typeof storeCommands, `compare.${string}`>
>

/** Both values are read as snapshots, so they can be in different processes, or in none. */
export function compareCommands(parts: StoreParts, snapshots: Snapshots, tasks: Tasks): CompareCommands {
  const open = new Map<number, { comparison: Comparison; turn: Promise<unknown> }>()
  let lastId = 0

  function opened(id: number) {
    const found = open.get(id)
    if (!found)
      throw new WorkbenchError(
        'ComparisonClosedError',
        'This comparison is closed. Compare the values again.',
      )
    return found
  }

  return {
    'compare.open': ({ left, right, task: name }) =>
      tasks.run(name, async (task) => {
        const sides = await Promise.all([
          copyOfSide(parts, snapshots, left, task),
          copyOfSide(parts, snapshots, right, task),
        ])
        const graphOf = ({ copy }: SideCopy) => inSlices(readSnapshot(copy.lines), task.signal)
        const comparison = new Comparison()
        await inSlices(comparison.compare(await graphOf(sides[0]), await graphOf(sides[1])), task.signal)
        open.set(++lastId, { comparison, turn: Promise.resolve() })
        for (const id of [...open.keys()].slice(0, -storeLimits.comparisons)) open.delete(id)
        return {
          id: lastId,
          headings: [headingOf(left, sides[0]), headingOf(right, sides[1])],
          rows: comparison.rowCount,
          counts: comparison.counts,
          notes: notesOn(sides),
        }
      }),
    'compare.rows': ({ id, offset, count }) => opened(id).comparison.rows(offset, count),
    async 'compare.toggle'({ id, row }) {
      const found = opened(id)
      found.turn = found.turn.then(() => inSlices(found.comparison.toggle(row)))
      await found.turn
      return found.comparison.rowCount
    },
    'compare.close': ({ id }) => void open.delete(id),
  }
}
