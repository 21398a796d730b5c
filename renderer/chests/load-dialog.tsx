import { Fragment, useEffect, useState } from 'react'
import { freeVariable, nameFromKey } from '../../shared/chests/code'
import type { EntryView } from '../../shared/chests/records'
import type { Failure } from '../../shared/contract/define'
import { toFailure } from '../../shared/failure'
import { call } from '../bridge'
import { Empty } from '../ui/controls'
import { Dialog } from '../ui/dialog'
import { showOverlay } from '../ui/overlays'
import { reportProblem } from '../ui/problems'
import { Preview } from '../values/value-line'
import { useChests } from './chest-store'
import { EntrySign } from './entry-marks'
import { type FoundEntries, findEntries } from './entry-search'
import { checkCount } from './placing'
import { Refusal } from './refusal'
import { loadEntries } from './using'
import { counted } from './wording'

interface Choice {
  entry: EntryView
  name: string
}

function useFound(filter: string): FoundEntries | undefined {
  const [found, setFound] = useState<FoundEntries>()
  const outline = useChests((state) => state.outline)
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new outline means that the chests have changed
  useEffect(() => {
    let isCurrent = true
    findEntries(filter).then((entries) => isCurrent && setFound(entries), reportProblem)
    return () => {
      isCurrent = false
    }
  }, [filter, outline])
  return found
}

interface RowProps {
  entry: EntryView
  name: string | undefined
  isRefused: boolean
  onToggle(): void
  onName(name: string): void
}

function ChoiceRow({ entry, name, isRefused, onToggle, onName }: RowProps) {
  return (
    <div className="load-choice">
      <label className="chest-check">
        <input type="checkbox" aria-label={entry.key} checked={name !== undefined} onChange={onToggle} />
        <EntrySign entry={entry} />
        <span className="code ellipsis">{entry.key}</span>
        <Preview tokens={entry.preview} />
      </label>
      {name !== undefined && (
        <input
          className="code"
          aria-label={`Variable for ${entry.key}`}
          aria-invalid={isRefused}
          spellCheck={false}
          value={name}
          onChange={(event) => onName(event.target.value)}
        />
      )}
    </div>
  )
}

interface Props {
  target: string
  /** The names that the selected frame can see. */
  namesInUse: string[]
  initial: EntryView[]
  close(): void
}

function LoadDialog({ target, namesInUse, initial, close }: Props) {
  const adding = (choices: Choice[], entries: EntryView[]): Choice[] => {
    const taken = new Set([...namesInUse, ...choices.map(({ name }) => name)])
    const added = entries.map((entry) => {
      const name = freeVariable(nameFromKey(entry.key), taken)
      taken.add(name)
      return { entry, name }
    })
    return [...choices, ...added]
  }
  const [choices, setChoices] = useState(() => adding([], initial))
  const [filter, setFilter] = useState('')
  const [failure, setFailure] = useState<Failure>()
  const found = useFound(filter)
  const refused = choices[Number(failure?.details?.index)]?.entry.id
  const change = (next: Choice[]) => {
    setFailure(undefined)
    setChoices(next)
  }
  const rename = (id: string | undefined, name: string) =>
    change(choices.map((choice) => (choice.entry.id === id ? { ...choice, name } : choice)))

  const rowOf = (entry: EntryView) => {
    const chosen = choices.find((choice) => choice.entry.id === entry.id)
    return (
      <ChoiceRow
        key={entry.id}
        entry={entry}
        name={chosen?.name}
        isRefused={entry.id === refused}
        onToggle={() =>
          change(chosen ? choices.filter((choice) => choice !== chosen) : adding(choices, [entry]))
        }
        onName={(name) => rename(entry.id, name)}
      />
    )
  }
  const listed = new Set(found?.groups.flatMap(({ entries }) => entries.map(({ id }) => id)))
  const unlisted = found ? choices.filter(({ entry }) => !listed.has(entry.id)) : []
  const run = () =>
    loadEntries(
      target,
      choices.map(({ entry, name }) => ({ entry: entry.id, name: name.trim() })),
    ).then(close, (error) => setFailure(toFailure(error)))
  const label = choices.length > 1 ? `Load ${counted(choices.length, 'variable')}` : 'Load'

  return (
    <Dialog
      title="Load from chest"
      width={600}
      onClose={close}
      submit={{ label, run, disabled: choices.length === 0 }}
    >
      <input
        aria-label="Filter entries"
        placeholder="Filter chests and values"
        maxLength={1000}
        spellCheck={false}
        value={filter}
        onChange={(event) => setFilter(event.target.value)}
      />
      <fieldset className="load-choices" aria-label="Entries">
        {unlisted.length > 0 && <h3>Chosen</h3>}
        {unlisted.map(({ entry }) => rowOf(entry))}
        {found?.groups.map(({ chest, entries }) => (
          <Fragment key={chest.id}>
            <h3 className="ellipsis">{chest.name}</h3>
            {entries.map(rowOf)}
          </Fragment>
        ))}
        {found?.groups.length === 0 && <Empty>{filter ? 'Nothing matches.' : 'The chests are empty.'}</Empty>}
        {found && found.more > 0 && (
          <Empty>{found.more.toLocaleString('en')} more. Type to narrow the list.</Empty>
        )}
      </fieldset>
      {failure && <Refusal failure={failure} onUse={(free) => rename(refused, free)} />}
    </Dialog>
  )
}

/** Asks which entries to make variables of, and under which names. */
export async function askToLoad(target: string, initial: EntryView[] = []): Promise<void> {
  checkCount(initial)
  const { completions } = await call('playground.complete', { context: { target }, code: '' })
  const namesInUse = completions.map(({ name }) => name)
  await showOverlay((close) => (
    <LoadDialog target={target} namesInUse={namesInUse} initial={initial} close={() => close()} />
  ))
}
