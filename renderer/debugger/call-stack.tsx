import { useMemo } from 'react'
import type { Pause, StackEntry } from '../../shared/contract/debugger'
import { placeLabel } from '../../shared/debugger/source-files'
import { call } from '../bridge'
import { CommandButton } from '../shell/command-button'
import { Icon } from '../ui/controls'
import { attempt } from '../ui/notices'
import { useOwner } from '../values/owner'
import type { TreeNode } from '../values/tree-node'
import { ValueTree } from '../values/value-tree'
import { revealPlace } from './source/reveal'
import { useActivePause } from './store'

function entryNode(entry: StackEntry, key: string, activate: () => unknown, isSelected = false): TreeNode {
  return {
    key,
    className: isSelected ? 'debugger-frame debugger-frame-selected' : 'debugger-frame',
    before: isSelected && <Icon name="triangle-right" tone="accent" label="Selected frame" />,
    content: <span className={entry.library ? 'muted' : undefined}>{entry.name}</span>,
    after: (
      <span className="ellipsis" title={`${entry.file}:${entry.line}:${entry.column}`}>
        {placeLabel(entry)}
      </span>
    ),
    activate,
  }
}

/** Puts each run of library frames under one row, but for those that are `wanted`. */
function folded(entries: StackEntry[], nodes: TreeNode[], wanted?: (index: number) => boolean): TreeNode[] {
  const rows: TreeNode[] = []
  let run: TreeNode[] = []
  const endRun = () => {
    const content = (
      <span className="tree-note">
        {run.length === 1 ? '1 library frame' : `${run.length} library frames`}
      </span>
    )
    if (run[0]) rows.push({ key: `library ${run[0].key}`, content, children: run })
    run = []
  }
  for (const [index, node] of nodes.entries()) {
    if (entries[index]?.library && !wanted?.(index)) run.push(node)
    else {
      endRun()
      rows.push(node)
    }
  }
  endRun()
  return rows
}

function stackNodes({ target, frames, selected, asyncStacks }: Pause): TreeNode[] {
  const select = (frame: number) => () => call('debugger.selectFrame', { target, frame })
  const nodes = frames.map((frame, index) => entryNode(frame, `${index}`, select(index), index === selected))
  const earlier = asyncStacks.flatMap(({ description, entries }, stack) => [
    {
      key: `async ${stack}`,
      className: 'debugger-async',
      content: <span className="tree-note">{description}</span>,
    },
    ...folded(
      entries,
      entries.map((entry, index) =>
        entryNode(entry, `${stack} ${index}`, () => revealPlace(entry, target, { focus: false })),
      ),
    ),
  ])
  // With none of the project's code on the stack, the packages are what is being debugged.
  const isAllLibrary = frames.every(({ library }) => library)
  const wanted = (index: number) =>
    index === selected || (isAllLibrary && !frames[index]?.file.startsWith('node:'))
  return [...folded(frames, nodes, wanted), ...earlier]
}

export function CallStack() {
  const pause = useActivePause()
  const rows = useMemo(() => (pause ? stackNodes(pause) : []), [pause])
  return (
    <ValueTree
      label="Call stack"
      rows={rows}
      owner={useOwner('stack')}
      onSelect={({ activate }) => activate && attempt(activate)}
      empty="Not paused."
    />
  )
}

export function CallStackActions() {
  return (
    <>
      <CommandButton id="debugger.asyncStacks" />
      <CommandButton id="debugger.skipLibraries" />
    </>
  )
}
