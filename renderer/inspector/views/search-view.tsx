import { type FormEvent, useEffect, useMemo, useRef, useState } from 'react'
import type { Hit, SearchTerms } from '../../../shared/inspector/jobs'
import { call } from '../../bridge'
import { Button, Message, Tag } from '../../ui/controls'
import { Progress } from '../../ui/progress'
import { useOwner } from '../../values/owner'
import type { ValuePath } from '../../values/shown-value'
import type { TreeNode } from '../../values/tree-node'
import { ValueTree } from '../../values/value-tree'
import { counted } from '../counts'
import { useJob } from '../jobs'
import { extended } from '../paths'
import { openInspector } from '../store'
import type { ViewProps } from './view'
import { ViewBar } from './view-bar'

/** A hit opens its own window if it is an object, and else that of the object that holds it. */
function nodeOf(
  { names, access, holderAccess, matched, value, holder }: Hit,
  index: number,
  start: ValuePath,
): TreeNode {
  const path = extended(start, names, access)
  const opened = value?.expandable
    ? { value, path }
    : { value: holder, path: extended(start, names.slice(0, -1), holderAccess) }
  return {
    key: `${index}`,
    label: names.join(' › '),
    value,
    path,
    after: matched === 'key' && <Tag>key</Tag>,
    activate: () => openInspector(opened),
  }
}

export function SearchView({ id, path, active }: ViewProps) {
  const field = useRef<HTMLInputElement>(null)
  const [terms, setTerms] = useState<SearchTerms>({ text: '', within: 'both' })
  const [hits, setHits] = useState<Hit[]>([])
  const [outcome, setOutcome] = useState<string>()
  const { status, start, cancel } = useJob()
  const rows = useMemo(() => hits.map((hit, index) => nodeOf(hit, index, path)), [hits, path])
  useEffect(() => {
    if (active) field.current?.focus()
  }, [active])

  const search = (event: FormEvent) => {
    event.preventDefault()
    if (terms.text === '') return
    setHits([])
    setOutcome(undefined)
    start(
      (job) => call('inspector.search', { id, job, ...terms }),
      (found) => {
        setHits(found.hits)
        setOutcome(
          [
            `${counted(found.hits.length, 'hit')} in ${counted(found.searched, 'object')}.`,
            ...found.notes,
          ].join(' '),
        )
      },
      (progress) => progress.hits.length > 0 && setHits((before) => [...before, ...progress.hits]),
    )
  }
  return (
    <div className="fill">
      <form className="view-bar" onSubmit={search}>
        <input
          ref={field}
          className="spacer"
          type="search"
          aria-label="Search inside the object"
          placeholder="Text in a key or a value"
          maxLength={1000}
          spellCheck={false}
          value={terms.text}
          onChange={(event) => setTerms({ ...terms, text: event.target.value })}
        />
        <select
          aria-label="Where to look"
          value={terms.within}
          onChange={(event) => setTerms({ ...terms, within: event.target.value as SearchTerms['within'] })}
        >
          <option value="both">Keys and values</option>
          <option value="keys">Keys</option>
          <option value="values">Values</option>
        </select>
        <Button type="submit" variant="quiet" icon="search" disabled={terms.text === ''}>
          Search
        </Button>
      </form>
      {status.state === 'failed' && <Message>{status.message}</Message>}
      <ValueTree label="Hits" rows={rows} owner={useOwner('inspector')} />
      <ViewBar>
        {status.state === 'running' ? (
          <Progress
            label={`${counted(hits.length, 'hit')} in ${counted(status.progress, 'object')}…`}
            onCancel={cancel}
          />
        ) : (
          <span className="muted ellipsis" role="status" title={outcome}>
            {status.state === 'cancelled'
              ? `Cancelled after ${counted(hits.length, 'hit')}.`
              : (outcome ?? 'Looks through all that the object leads to. Getters do not run.')}
          </span>
        )}
      </ViewBar>
    </div>
  )
}
