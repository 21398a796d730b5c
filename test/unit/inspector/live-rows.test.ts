import { expect, it } from 'vitest'
import { LiveRows } from '../../../renderer/inspector/rows/live-rows'

const handle = '#1'

/** The names that are marked after these answers, each about a range of an object with the given keys. */
function markedAfter(...answers: [keys: string, offset: number, count: number][]) {
  const live = new LiveRows()
  let rows = []
  for (const [keys, offset, count] of answers) {
    rows = [...keys.slice(offset, offset + count)].map((name) => ({ name, slot: { key: name } }))
    live.update([{ handle, part: 'slots', offset, count }], [{ rows, total: keys.length }], 1, [])
  }
  return rows.filter((row) => live.isMarked({ parent: { handle }, row })).map(({ name }) => name)
}

it('marks a new slot, also when the visible range changes at the same moment', () => {
  expect(markedAfter(['abc', 0, 8], ['abXc', 0, 8])).toEqual(['X'])
  expect(markedAfter(['abc', 0, 16], ['abXc', 0, 8])).toEqual(['X'])
})

it('does not mark slots that only come into view', () => {
  expect(markedAfter(['abcdef', 0, 2])).toEqual([])
  expect(markedAfter(['abcdef', 0, 2], ['abcdefX', 2, 2])).toEqual([])
})
