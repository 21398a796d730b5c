import type { WindowLink } from '../contract/links'

/** What a link from the window does, for its row in the panel: `pause on write if newValue < 0`. */
export function detailOf(action: WindowLink['action'], condition?: string, on?: string): string {
  const when = on === undefined || action.kind === 'history' ? '' : ` on ${on}`
  const into = action.kind === 'collect' ? ` → ${action.chest}` : ''
  return `${action.kind}${when}${into}${condition === undefined ? '' : ` if ${condition}`}`
}
