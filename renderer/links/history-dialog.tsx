import { useMemo } from 'react'
import type { LinkEntry, Write } from '../../shared/contract/links'
import { call } from '../bridge'
import { revealPlace } from '../debugger/source/reveal'
import { Button } from '../ui/controls'
import { Dialog } from '../ui/dialog'
import { attempt } from '../ui/notices'
import { showOverlay } from '../ui/overlays'
import { useOwner } from '../values/owner'
import { rootPath } from '../values/shown-value'
import type { TreeNode, TreeSource } from '../values/tree-node'
import { Preview } from '../values/value-line'
import { ValueTree } from '../values/value-tree'
import { useHits } from './store'
import './links.css'

const clock = new Intl.DateTimeFormat('en-GB', {
  hour: '2-digit',
  minute: '2-digit',
  second: '2-digit',
  fractionalSecondDigits: 3,
})

function writeNode(link: LinkEntry, write: Write, key: number, close: () => void): TreeNode {
  const { time, change, oldValue, newValue, by } = write
  const reveal = () => {
    close()
    if (by) void attempt(() => revealPlace(by, link.target))
  }
  const gone = change.startsWith('removed')
  return {
    key: String(key),
    value: gone ? oldValue : newValue,
    path: rootPath(link.title),
    before: (
      <>
        <span className="muted code">{clock.format(time)}</span>
        {change && <span className="link-change ellipsis">{change}</span>}
        {!gone && !change.startsWith('added') && (
          <span className="link-old">
            <Preview tokens={oldValue.preview} /> →
          </span>
        )}
      </>
    ),
    after: by && (
      <Button variant="quiet" title={by.file} onClick={reveal}>
        {by.name || '(anonymous)'} · {by.file.split(/[\\/]/).at(-1)}:{by.line}
      </Button>
    ),
  }
}

function HistoryDialog({ link, close }: { link: LinkEntry; close(): void }) {
  const owner = useOwner('history')
  const hits = useHits((all) => all[link.id] ?? 0)
  const rows = useMemo<TreeSource>(
    () => ({
      version: hits,
      target: link.target,
      async load(offset, count) {
        const { total, writes } = await call('links.history', { id: link.id, owner, offset, count })
        return { total, nodes: writes.map((write) => writeNode(link, write, write.number, close)) }
      },
    }),
    [hits, link, owner, close],
  )
  return (
    <Dialog title={`History of ${link.title}`} width={680} onClose={close}>
      <div className="link-history">
        <ValueTree
          label="Writes, newest first"
          rows={rows}
          owner={owner}
          empty="Nothing has been written yet."
        />
      </div>
    </Dialog>
  )
}

export async function showHistory(link: LinkEntry): Promise<void> {
  await showOverlay((close) => <HistoryDialog link={link} close={close} />)
}
