import type { LinkEntry } from '../../shared/contract/links'
import { notify } from '../ui/notices'

/** An inspector window has no links panel, so a new link says what it is, and what it cannot see. */
export function announce({ title, detail, pending, notes }: LinkEntry): void {
  const waits = pending ? ['It takes effect when the program continues.'] : []
  const remarks = [...waits, ...notes]
  notify([`${title}: ${detail}.`, ...remarks].join(' '), { tone: remarks.length > 0 ? 'accent' : 'good' })
}
