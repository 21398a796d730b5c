import { useMemo } from 'react'
import type { Pause } from '../../../shared/contract/debugger'
import type { Binding } from '../../../shared/contract/playground'
import { bindingNode } from '../../playground/binding-list'
import { useBindings } from '../../playground/bindings'
import { CommandButton } from '../../shell/command-button'
import { useOwner } from '../../values/owner'
import type { TreeNode } from '../../values/tree-node'
import { ValueTree } from '../../values/value-tree'
import { useActivePause, useDebugger } from '../store'
import { scopeNodes } from './scope-nodes'
import { useWatchReadings, watchNode } from './watches'

function group(label: string, children: TreeNode[]): TreeNode[] {
  return children.length > 0 ? [{ key: label, label, children, open: true }] : []
}

function outcomeNodes(pause: Pause | undefined): TreeNode[] {
  return (pause?.values ?? []).map(({ name, value }) => ({
    key: `value ${name}`,
    label: name,
    value,
    className: 'debugger-outcome',
  }))
}

function loadedNodes(bindings: Binding[]): TreeNode[] {
  return bindings.filter(({ fromChest }) => fromChest).map(bindingNode)
}

export function VariablesPanel() {
  const owner = useOwner('variables')
  const pause = useActivePause()
  const revision = useDebugger((state) => state.revision)
  const watches = useDebugger(({ options }) => options.watches)
  const bindings = useBindings((state) => state.bindings)
  const readings = useWatchReadings(watches, pause, revision)
  const rows = useMemo(() => {
    const scopes = pause ? scopeNodes(pause, revision, owner) : []
    return [
      ...outcomeNodes(pause),
      ...group(
        'Watch',
        watches.map((code) => watchNode(code, readings.get(code))),
      ),
      ...scopes.slice(0, 1),
      ...group('From chests', loadedNodes(bindings)),
      ...scopes.slice(1),
    ]
  }, [pause, revision, owner, watches, readings, bindings])
  return (
    <ValueTree
      label="Variables"
      rows={rows}
      owner={owner}
      multiple
      menus={['watch']}
      empty="A paused frame's variables show here. Drop a chest entry here to load it as a variable."
    />
  )
}

export function VariablesActions() {
  return <CommandButton id="debugger.addWatch" />
}
