import { useMemo } from 'react'
import type { LinkEntry } from '../../shared/contract/links'
import { runCommand } from '../shell/commands'
import { Icon, IconButton, Tag } from '../ui/controls'
import { notify } from '../ui/notices'
import { useOwner } from '../values/owner'
import type { TreeNode } from '../values/tree-node'
import { ValueTree } from '../values/value-tree'
import { openLink } from './link-commands'
import { useHits, useLinks } from './store'
import './links.css'

const icons: Record<LinkEntry['kind'], string> = { link: 'link', watch: 'eye', history: 'history' }
const compact = new Intl.NumberFormat('en', { notation: 'compact', maximumFractionDigits: 1 })

function State({ link }: { link: LinkEntry }) {
  const hits = useHits((all) => all[link.id] ?? 0)
  if (link.pending)
    return (
      <Tag tone="accent" title="Its function is compiled again when the program continues">
        pending
      </Tag>
    )
  if (link.waiting && hits === 0) return <Tag title="No running program has this code yet">waiting</Tag>
  const exact = `${hits.toLocaleString('en')} ${hits === 1 ? 'hit' : 'hits'}`
  return <Tag title={exact}>{hits < 10_000 ? exact : `${compact.format(hits)} hits`}</Tag>
}

function remarkNode(text: string, failed: boolean): TreeNode {
  return {
    key: text,
    before: <Icon name={failed ? 'warning' : 'info'} tone={failed ? 'danger' : 'plain'} />,
    content: (
      <span className="muted ellipsis" title={text}>
        {text}
      </span>
    ),
    activate: () => notify(text, { tone: failed ? 'danger' : 'info' }),
  }
}

function linkNode(link: LinkEntry): TreeNode {
  const { id, kind, title, detail, enabled, problem, notes } = link
  const remarks = [
    ...(problem ? [remarkNode(problem, true)] : []),
    ...notes.map((note) => remarkNode(note, false)),
  ]
  return {
    // A problem opens the row, which only happens to a row that is new.
    key: `${id} ${problem !== undefined}`,
    className: enabled ? 'link-row' : 'link-row link-off',
    before: (
      <Icon
        name={enabled ? icons[kind] : 'circle-slash'}
        tone={problem ? 'danger' : enabled ? 'info' : 'plain'}
        label={enabled ? undefined : 'Disabled'}
      />
    ),
    content: (
      <span className="link-text ellipsis" title={`${title}: ${detail}`}>
        {title} <span className="muted">{detail}</span>
      </span>
    ),
    after: (
      <>
        <span className="link-actions">
          <IconButton
            icon={enabled ? 'circle-slash' : 'check'}
            label={enabled ? 'Disable' : 'Enable'}
            tabIndex={-1}
            onClick={() => runCommand('links.toggle', { link })}
          />
          <IconButton
            icon="close"
            label="Remove"
            tabIndex={-1}
            onClick={() => runCommand('links.remove', { link })}
          />
        </span>
        <State link={link} />
      </>
    ),
    children: remarks.length > 0 ? remarks : undefined,
    open: problem !== undefined,
    subjects: { link },
    menus: ['link'],
    activate: () => openLink(link),
  }
}

export function LinksPanel() {
  const links = useLinks((state) => state.links)
  const rows = useMemo(() => links.map(linkNode), [links])
  const empty = 'Right-click code or a slot to hook it.'
  return <ValueTree label="Links" rows={rows} owner={useOwner('links')} empty={empty} />
}
