import { type DragEvent, useMemo, useState } from 'react'
import { CommandButton } from '../shell/command-button'
import { showCommandMenu } from '../shell/commands'
import { Boundary } from '../ui/boundary'
import { IconButton } from '../ui/controls'
import { attempt } from '../ui/notices'
import type { TreeHandle } from '../values/tree-handle'
import type { TreeNode } from '../values/tree-node'
import { ValueTree } from '../values/value-tree'
import { setFilter, shownChest, useChests } from './chest-store'
import { dropOnChest, dropOnEmptySpace } from './drops'
import { treeOwner } from './entry-values'
import { treeExtensions } from './extensions'
import { chestNode } from './nodes'
import './chests.css'

const keepHandle = (tree: TreeHandle | null) => useChests.setState({ tree: tree ?? undefined })

/** A row inside an entry's value takes drops for its chest, as the entry's row does. */
function withDrop(node: TreeNode): TreeNode {
  const chest =
    node.slot && useChests.getState().outline.chests.find(({ name }) => name === node.path?.root[0])
  return chest ? { ...node, drop: (drag) => dropOnChest(chest, drag, 'named') } : node
}

function Filter() {
  const filter = useChests((state) => state.filter)
  const change = (text: string) => void attempt(() => setFilter(text))
  return (
    <input
      className="chest-filter"
      type="search"
      aria-label="Filter chests and values"
      placeholder="Filter chests and values"
      maxLength={1000}
      spellCheck={false}
      value={filter}
      onChange={(event) => change(event.target.value)}
      onKeyDown={(event) => {
        if (event.key === 'Escape') change('')
        if (!['ArrowDown', 'Enter', 'Escape'].includes(event.key)) return
        event.preventDefault()
        useChests.getState().tree?.focus()
      }}
    />
  )
}

/** Files from the system's file manager go to the extension that imports them. */
function useFileDrop() {
  const [isLit, setLit] = useState(false)
  const importer = treeExtensions.find((extension) => extension.dropFiles)?.dropFiles
  const accepts = (event: DragEvent) => {
    if (!importer || !event.dataTransfer.types.includes('Files')) return false
    event.preventDefault()
    event.stopPropagation()
    event.dataTransfer.dropEffect = 'copy'
    return true
  }
  const props = {
    onDragOver: (event: DragEvent) => setLit(accepts(event)),
    onDragLeave: () => setLit(false),
    onDrop(event: DragEvent) {
      setLit(false)
      if (!accepts(event)) return
      const sign = (event.target as Element).closest('.tree-row')?.querySelector<HTMLElement>('[data-chest]')
      const files = [...event.dataTransfer.files]
      void attempt(() => importer?.(files, shownChest(sign?.dataset.chest ?? '')))
    },
  }
  return { props, isLit }
}

export function ChestTree() {
  const chests = useChests((state) => state.outline.chests)
  const filter = useChests((state) => state.shownFilter)
  const version = useChests((state) => state.version)
  const rows = useMemo(
    () => chests.map((chest) => chestNode(chest, filter, version)),
    [chests, filter, version],
  )
  const files = useFileDrop()
  return (
    <div className="chests fill" {...files.props}>
      <Filter />
      <ValueTree
        ref={keepHandle}
        label="Chests"
        rows={rows}
        owner={treeOwner}
        multiple
        decorate={withDrop}
        subjects={() => ({ chestTree: true })}
        menus={['chestTree']}
        drop={dropOnEmptySpace}
        empty={filter && `Nothing matches “${filter}”.`}
      />
      {treeExtensions.map(
        ({ Section }, index) =>
          Section && (
            // biome-ignore lint/suspicious/noArrayIndexKey: the list is fixed before the first draw
            <Boundary key={index} name="A section of the chest tree">
              <Section />
            </Boundary>
          ),
      )}
      {files.isLit && (
        <span className="drop-hint">
          <span className="ellipsis">Import</span>
        </span>
      )}
    </div>
  )
}

export function ChestActions() {
  return (
    <>
      <CommandButton id="chests.create" />
      <CommandButton id="chests.collectGarbage" />
      <IconButton
        icon="ellipsis"
        label="More chest commands"
        aria-haspopup="menu"
        onClick={(event) => void showCommandMenu(['chestTree'], {}, event.currentTarget)}
      />
    </>
  )
}
