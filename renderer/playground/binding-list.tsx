import { useMemo } from 'react'
import type { Binding } from '../../shared/contract/playground'
import { SectionHeader, Tag } from '../ui/controls'
import { useOwner } from '../values/owner'
import { rootPath } from '../values/shown-value'
import type { TreeNode } from '../values/tree-node'
import { ValueTree } from '../values/value-tree'

declare module '../shell/subjects' {
  interface Subjects {
    /** A name that the playground declared. */
    playgroundBinding: Binding
  }
}

export function bindingNode(binding: Binding): TreeNode {
  const { name, value, hidden } = binding
  return {
    key: name,
    label: name,
    value,
    path: rootPath(name, hidden ? undefined : name),
    drag: { name, value, code: hidden ? undefined : name },
    menus: ['playgroundBinding'],
    subjects: { playgroundBinding: binding },
    after: hidden && (
      <Tag tone="danger" title={`The selected frame has its own ${name}, which is the one that code sees.`}>
        hidden
      </Tag>
    ),
  }
}

export function BindingList({ bindings }: { bindings: Binding[] }) {
  const rows = useMemo(() => bindings.map(bindingNode), [bindings])
  return (
    <>
      <SectionHeader title="Bindings" />
      <ValueTree label="Playground bindings" rows={rows} owner={useOwner('playground')} multiple />
    </>
  )
}
