import { useMemo } from 'react'
import type { Breakpoint } from '../../../shared/contract/debugger'
import { placeLabel } from '../../../shared/debugger/source-files'
import { CommandButton } from '../../shell/command-button'
import { Icon, Tag } from '../../ui/controls'
import { attempt } from '../../ui/notices'
import { useOwner } from '../../values/owner'
import type { TreeNode } from '../../values/tree-node'
import { ValueTree } from '../../values/value-tree'
import { revealPlace } from '../source/reveal'
import { useDebugger } from '../store'
import { setEnabled } from './actions'
import { iconOf, isWaiting, shownLineOf, statusOf, summaryOf } from './looks'

function nodeOf(breakpoint: Breakpoint): TreeNode {
  const { file, line, enabled, hits, problem } = breakpoint
  const place = { file, line: shownLineOf(breakpoint) }
  const isActive = enabled && !isWaiting(breakpoint)
  return {
    key: `${file}:${line}`,
    className: isActive ? 'debugger-flat-row' : 'debugger-flat-row debugger-inactive',
    before: (
      <>
        <input
          type="checkbox"
          tabIndex={-1}
          aria-label={`Enable ${placeLabel(place)}`}
          checked={enabled}
          onChange={() => attempt(() => setEnabled(breakpoint, !enabled))}
        />
        <Icon name={iconOf(breakpoint)} tone={isActive ? 'danger' : undefined} label={statusOf(breakpoint)} />
      </>
    ),
    content: (
      <span className="code" title={`${file}\n${statusOf(breakpoint)}`}>
        {placeLabel(place)} <span className="muted">{summaryOf(breakpoint)}</span>
      </span>
    ),
    after:
      problem === undefined ? (
        hits > 0 && <Tag>{hits === 1 ? '1 hit' : `${hits.toLocaleString('en')} hits`}</Tag>
      ) : (
        <Tag tone="danger" title={problem}>
          threw
        </Tag>
      ),
    menus: ['breakpoint'],
    subjects: { breakpoint, sourceLine: place },
    activate: () => revealPlace(place),
  }
}

export function BreakpointsPanel() {
  const breakpoints = useDebugger((state) => state.breakpoints)
  const rows = useMemo(() => breakpoints.map(nodeOf), [breakpoints])
  return (
    <ValueTree
      label="Breakpoints"
      rows={rows}
      owner={useOwner('breakpoints')}
      menus={['breakpoint']}
      empty="Click beside a line of source to add one."
    />
  )
}

export function BreakpointsActions() {
  const exceptions = useDebugger(({ options }) => options.exceptions)
  return (
    <>
      {exceptions !== 'none' && (
        <Tag tone="accent" title="Pauses on these exceptions">
          {exceptions}
        </Tag>
      )}
      <CommandButton id="debugger.exceptions" />
      <CommandButton id="debugger.removeAllBreakpoints" />
    </>
  )
}
