import type { Breakpoint } from '../../../shared/contract/debugger'
import { isMac } from '../../bridge'
import { keyLabel } from '../../shell/keys'
import { useTargets } from '../../shell/targets'

/** V8 moves a breakpoint from a line without code to the next one that has some. */
export function shownLineOf({ line, bound }: Breakpoint): number {
  return bound.at(-1)?.line ?? line
}

export function isWaiting({ enabled, bound }: Breakpoint): boolean {
  return enabled && bound.length === 0
}

/** The shape says what it does; a hollow one is not bound. */
export function iconOf(breakpoint: Breakpoint): string {
  const { action, condition, problem } = breakpoint
  if (problem !== undefined) return 'debug-breakpoint-unsupported'
  const shape = { pause: condition ? '-conditional' : '', log: '-log', collect: '-data' }[action.kind]
  return `debug-breakpoint${shape}${isWaiting(breakpoint) ? '-unverified' : ''}`
}

/** Empty for a plain breakpoint. */
export function summaryOf({ action, condition }: Breakpoint): string {
  const does =
    action.kind === 'log'
      ? `log ${action.message}`
      : action.kind === 'collect'
        ? `${action.expression} → ${action.chest}`
        : ''
  return `${does} ${condition ? `if ${condition}` : ''}`.trim()
}

export function statusOf(breakpoint: Breakpoint): string {
  const { action, enabled, bound, problem, replaced } = breakpoint
  const kind = { pause: 'Breakpoint', log: 'Log point', collect: 'Collect point' }[action.kind]
  const titles = useTargets
    .getState()
    .targets.filter(({ id }) => bound.some(({ target }) => target === id))
    .map(({ title }) => title)
  const whyUnbound = replaced
    ? `this method was edited in an inspector. Its new text is under “edited:” in ${keyLabel('Mod+P', isMac())}.`
    : 'no target has loaded code for this line.'
  const state = !enabled
    ? 'Disabled.'
    : bound.length === 0
      ? `Not bound: ${whyUnbound}`
      : `Bound in ${titles.join(', ')}.`
  const summary = summaryOf(breakpoint)
  return `${kind}${summary && `: ${summary}`}. ${problem === undefined ? state : `It threw ${problem}`}`
}
