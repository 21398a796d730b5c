import { useEffect, useState } from 'react'
import type { ComparedRow, OpenComparison } from '../../shared/contract/store'
import { call } from '../bridge'
import { attempt } from '../ui/notices'
import { reportProblem } from '../ui/problems'

/** Rows are fetched in whole blocks, so that most scrolling needs no call. */
const block = 100

/** How many rows a comparison has, which changes as they open and close. */
export function useRowCount({ id, rows }: OpenComparison) {
  const [shape, setShape] = useState({ count: rows })
  const toggle = (row: number) =>
    attempt(async () => setShape({ count: await call('compare.toggle', { id, row }) }))
  return { shape, toggle }
}

/** The rows around those in view. The old ones stay until the new have come. */
export function useComparedRows(
  id: number,
  shape: object,
  first: number,
  end: number,
): (index: number) => ComparedRow | undefined {
  const [page, setPage] = useState({ offset: 0, rows: [] as ComparedRow[] })
  const offset = Math.floor(first / block) * block
  const count = Math.ceil((end + 1) / block) * block - offset
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new shape means other rows at the same places
  useEffect(() => {
    let isCurrent = true
    call('compare.rows', { id, offset, count }).then(
      (rows) => isCurrent && setPage({ offset, rows }),
      (error) => isCurrent && reportProblem(error),
    )
    return () => {
      isCurrent = false
    }
  }, [id, shape, offset, count])
  return (index) => page.rows[index - page.offset]
}
