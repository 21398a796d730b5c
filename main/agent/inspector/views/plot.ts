import type { Slice } from '../../../../shared/inspector/jobs'
import { inspectorLimits } from '../../../../shared/inspector/limits'
import type { Plot } from '../../../../shared/inspector/queries'
import { itemCountOf } from '../../values/items'
import { kindOf } from '../../values/kinds'
import { eachItem } from '../members'
import type { Work } from '../work'

/** Each point keeps the least and the greatest of its items, so that one spike in a million still shows. */
export function* plot(series: object, slice: Slice): Work {
  const total = itemCountOf(series, kindOf(series))
  const points: Plot['points'] = new Array(Math.min(total, inspectorLimits.plotPoints)).fill(null)
  let counted = 0
  let mean = 0
  for (const { index, value } of eachItem(series)) {
    if (++slice.progress % 64 === 0) yield
    const number = typeof value === 'bigint' ? Number(value) : value
    if (typeof number !== 'number' || !Number.isFinite(number)) continue
    counted++
    mean += number / counted - mean / counted
    const at = Math.floor((index * points.length) / total)
    const point = points[at] ?? [number, number]
    point[0] = Math.min(point[0], number)
    point[1] = Math.max(point[1], number)
    points[at] = point
  }
  slice.plot = { total, skipped: total - counted, mean: counted > 0 ? mean : null, points }
}
