import { useMemo } from 'react'
import { create } from 'zustand'
import type { Part, VariablePart, VariableView } from '../../shared/contract/store'
import { call, on } from '../bridge'
import { command } from '../shell/commands'
import { useTargets } from '../shell/targets'
import { Icon, SectionHeader, Tag } from '../ui/controls'
import { confirm } from '../ui/dialog'
import { reportProblem } from '../ui/problems'
import { openValue } from '../values/open-value'
import { newOwner, release, useOwner } from '../values/owner'
import { rootPath } from '../values/shown-value'
import type { TreeHandle } from '../values/tree-handle'
import type { TreeNode } from '../values/tree-node'
import { Preview } from '../values/value-line'
import { ValueTree } from '../values/value-tree'

interface ShownPart extends Part {
  at: VariablePart
}

declare module '../shell/subjects' {
  interface Subjects {
    persistedPart: ShownPart
  }
}

const useVariables = create<{ variables: VariableView[]; tree?: TreeHandle }>(() => ({ variables: [] }))
const keepTree = (tree: TreeHandle | null) => useVariables.setState({ tree: tree ?? undefined })

export function followVariables(): Promise<void> {
  const read = async () => useVariables.setState({ variables: await call('persisted.list') })
  on('persisted.changed', () => read().catch(reportProblem))
  return read()
}

function edit({ at, name, source }: ShownPart): void {
  useVariables.getState().tree?.edit({
    part: 'value',
    label: `New value of ${name}`,
    initial: source ?? '',
    placeholder: 'An expression',
    commit: (code) => call('persisted.write', { ...at, code }),
  })
}

async function inspect({ at, name }: ShownPart): Promise<void> {
  const owner = newOwner('persisted')
  try {
    await openValue({ value: await call('persisted.read', { ...at, owner }), name, path: rootPath(name) })
  } finally {
    release(owner)
  }
}

async function remove({ at, name }: ShownPart): Promise<void> {
  const message = `The program will see that ${name} is gone. This cannot be undone.`
  if (await confirm({ title: `Delete ${name}?`, action: 'Delete', danger: true, message }))
    await call('persisted.delete', at)
}

/** `at` is missing for a part that no reference can name, which is only shown. */
function nodeOf(part: Part, key: string, at: VariablePart | undefined, version: object): TreeNode {
  const node: TreeNode = {
    key,
    label: part.name,
    className: 'persisted-part',
    content: <Preview tokens={part.preview} />,
  }
  if (!at) return node
  const shown = { ...part, at }
  const load = async (offset: number, count: number) => ({
    total: part.size,
    nodes: (await call('persisted.parts', { ...at, offset, count })).map((inner, i) =>
      inner.key === undefined
        ? nodeOf(inner, `${offset + i}`, undefined, version)
        : nodeOf(
            inner,
            `${typeof inner.key} ${inner.key}`,
            { ...at, path: [...at.path, inner.key] },
            version,
          ),
    ),
  })
  return {
    ...node,
    children: part.size > 0 ? { version, target: at.target, load } : undefined,
    subjects: { persistedPart: shown },
    menus: ['persistedPart'],
    activate: part.source === undefined ? undefined : () => edit(shown),
  }
}

/** The persisted variables that targets have open. */
export function VariableSection() {
  const variables = useVariables((state) => state.variables)
  const targets = useTargets((state) => state.targets)
  const owner = useOwner('persisted')
  const rows = useMemo(
    () =>
      variables.map((variable) => {
        const { target, file } = variable
        const program = targets
          .find(({ id }) => id === target)
          ?.title.split('/')
          .at(-1)
        return {
          ...nodeOf(variable, `${target} ${file}`, { target, file, path: [] }, variable),
          open: variables.length === 1,
          before: <Icon name="database" />,
          after: <Tag title={file}>{program}</Tag>,
        }
      }),
    [variables, targets],
  )
  if (rows.length === 0) return null
  return (
    <div className="persisted-section">
      <SectionHeader title="Persisted variables" />
      <ValueTree ref={keepTree} label="Persisted variables" rows={rows} owner={owner} />
    </div>
  )
}

const onPart = { menus: ['persistedPart'], needs: ['persistedPart'] as const }

export const variableCommands = [
  command({
    ...onPart,
    id: 'persisted.inspect',
    title: 'Inspect a copy',
    group: 1,
    run: ({ persistedPart }) => inspect(persistedPart),
  }),
  command({
    ...onPart,
    id: 'persisted.edit',
    title: 'Edit value',
    icon: 'edit',
    keys: ['F2'],
    run: ({ persistedPart }) => edit(persistedPart),
  }),
  command({
    ...onPart,
    id: 'persisted.delete',
    title: 'Delete part…',
    icon: 'trash',
    keys: ['Delete'],
    group: 9,
    when: ({ persistedPart }) => persistedPart.at.path.length > 0,
    run: ({ persistedPart }) => remove(persistedPart),
  }),
]
