import type { LinkEntry, LinkReport, SourceLink } from '../../shared/contract/links'
import { detailOf } from '../../shared/links/detail'

export function entryId(target: string, id: string): string {
  return `${target}/${id}`
}

export function objectEntry(target: string, report: LinkReport): LinkEntry {
  return { ...report, id: entryId(target, report.id), target, waiting: false }
}

/** One row for a link from the editor, over all the targets that have it. */
export function sourceEntry(
  link: SourceLink,
  live: LinkReport[],
  ended: LinkReport[],
  problem?: string,
): LinkEntry {
  const { id, pick, action, condition } = link
  const reports = live.length > 0 ? live : ended
  const ranges = reports.flatMap((report) => report.ranges)
  return {
    id,
    kind: 'link',
    title:
      reports[0]?.title ??
      (pick.kind === 'method' ? pick.within : `${pick.within} › ${pick.source.slice(0, 60)}`),
    detail: detailOf(action, condition),
    enabled: link.enabled && (live.length === 0 || live.some(({ enabled }) => enabled)),
    pending: live.some(({ pending }) => pending),
    waiting: live.length === 0,
    hits: reports.reduce((sum, { hits }) => sum + hits, 0),
    problem:
      live.find((report) => report.problem !== undefined)?.problem ??
      (live.length === 0 ? problem : undefined),
    notes: [...new Set(live.flatMap(({ notes }) => notes))],
    ranges: ranges.length > 0 ? ranges.slice(0, 1) : problem === undefined ? [pick.range] : [],
  }
}
