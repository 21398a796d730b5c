import { type KeyboardEvent, useEffect, useId, useMemo, useReducer, useState } from 'react'
import { messageOf } from '../../shared/failure'
import { Empty, Icon, Message } from './controls'
import { windowLimits } from './limits'
import { bestMatches } from './match'
import { Modal, showOverlay } from './overlays'
import { Progress } from './progress'
import './menu.css'

export interface Choice {
  label: string
  detail?: string
  icon?: string
  /** Shown at the right. */
  keys?: string
}

interface PickOptions<Item> {
  /** The search field's name and placeholder. */
  label: string
  /** A list, which is filtered here; or a search, whose answer is listed as it is. */
  items: readonly Item[] | ((query: string) => Promise<readonly Item[]> | readonly Item[])
  /** Calls back when a search would now find other things, until the returned function is called. */
  subscribe?(changed: () => void): () => void
  empty?: string
}

interface Found<Item> {
  /** The query that this answers. */
  query?: string
  matches?: readonly Item[]
  failure?: string
}

function useMatches<Item extends Choice>(
  { items, subscribe }: PickOptions<Item>,
  query: string,
): Found<Item> {
  const [found, setFound] = useState<Found<Item>>({})
  const [changes, changed] = useReducer((count: number) => count + 1, 0)
  useEffect(() => subscribe?.(changed), [subscribe])
  // biome-ignore lint/correctness/useExhaustiveDependencies: a change has the search run again
  useEffect(() => {
    if (typeof items !== 'function') return
    let current = true
    Promise.resolve(query)
      .then(items)
      .then(
        (matches) => current && setFound({ query, matches }),
        (error) => current && setFound({ query, failure: messageOf(error) }),
      )
    return () => {
      current = false
    }
  }, [items, query, changes])
  return useMemo(
    () => (typeof items === 'function' ? found : { query, matches: bestMatches(items, query) }),
    [items, query, found],
  )
}

function Picker<Item extends Choice>({
  close,
  ...options
}: PickOptions<Item> & { close(item?: Item): void }) {
  const { label, empty } = options
  const id = useId()
  const [query, setQuery] = useState('')
  const [cursor, setCursor] = useState(0)
  const [isEntered, setEntered] = useState(false)
  const { matches, failure, query: answered } = useMatches(options, query)
  const shown = matches?.slice(0, windowLimits.pickerRows) ?? []
  const current = Math.min(cursor, shown.length - 1)
  // Enter waits for the answer to what was typed, and never takes a match of an earlier query.
  useEffect(() => {
    if (!isEntered || answered !== query) return
    setEntered(false)
    if (shown[current]) close(shown[current])
  })
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.key === 'Enter') setEntered(true)
    else if (shown.length === 0) return
    else if (event.key === 'ArrowDown') setCursor((current + 1) % shown.length)
    else if (event.key === 'ArrowUp') setCursor((current - 1 + shown.length) % shown.length)
    else return
    event.preventDefault()
  }
  return (
    <Modal className="picker" aria-label={label} onDismiss={close} dismissOnBackdrop>
      <input
        role="combobox"
        aria-label={label}
        aria-expanded={shown.length > 0}
        aria-controls={id}
        aria-activedescendant={current < 0 ? undefined : `${id}-${current}`}
        placeholder={label}
        spellCheck={false}
        value={query}
        onKeyDown={onKeyDown}
        onChange={(event) => {
          setQuery(event.target.value)
          setCursor(0)
          setEntered(false)
        }}
      />
      <div id={id} role="listbox" aria-label={label} hidden={shown.length === 0}>
        {shown.map((item, index) => (
          // biome-ignore lint/a11y/useKeyWithClickEvents: the search field has the keys
          <div
            // biome-ignore lint/suspicious/noArrayIndexKey: labels may repeat, and rows hold no state
            key={index}
            id={`${id}-${index}`}
            ref={index === current ? (row) => row?.scrollIntoView({ block: 'nearest' }) : undefined}
            className="menu-item"
            role="option"
            tabIndex={-1}
            aria-selected={index === current}
            onPointerMove={() => setCursor(index)}
            onClick={() => close(item)}
          >
            <Icon name={item.icon ?? 'blank'} />
            <span className="ellipsis">{item.label}</span>
            <span className="menu-detail ellipsis">{item.detail}</span>
            {item.keys && <kbd>{item.keys}</kbd>}
          </div>
        ))}
      </div>
      {failure && <Message>{failure}</Message>}
      {!matches && !failure && <Progress label="Searching…" />}
      {matches?.length === 0 && <Empty>{empty ?? 'Nothing matches.'}</Empty>}
      {matches && matches.length > shown.length && (
        <Empty>{(matches.length - shown.length).toLocaleString('en')} more. Type to narrow the list.</Empty>
      )}
    </Modal>
  )
}

/** Lets the person choose from a searchable list, as in the command palette. */
export function pick<Item extends Choice>(options: PickOptions<Item>): Promise<Item | undefined> {
  return showOverlay<Item>((close) => <Picker {...options} close={close} />)
}
