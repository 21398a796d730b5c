import { useEffect, useState } from 'react'
import { nameTaken } from '../../shared/chests/errors'
import { checkedName, freeName } from '../../shared/chests/names'
import { type ChestView, clipboardId, defaultChestId } from '../../shared/chests/records'
import type { Placement } from '../../shared/contract/chests'
import type { Failure } from '../../shared/contract/define'
import { toFailure } from '../../shared/failure'
import { call } from '../bridge'
import { Field } from '../ui/controls'
import { Dialog } from '../ui/dialog'
import { showOverlay } from '../ui/overlays'
import { reportProblem } from '../ui/problems'
import { Preview } from '../values/value-line'
import { allChests } from './chest-store'
import { type NamedValue, showPlacements, storeValues } from './placing'
import { Refusal } from './refusal'
import { counted } from './wording'

const newChest = ''
let lastChosen = defaultChestId(false)

/** The key that the chest has for the value already, or a free one like its name, until the person types one. */
function useKey({ value, name }: NamedValue, chest: ChestView | undefined) {
  const [typed, setTyped] = useState<string>()
  const [offered, setOffered] = useState(name ?? '')
  const present = value.tags?.find((tag) => tag.chest === chest?.name)?.key
  useEffect(() => {
    let isCurrent = true
    if (!chest || present !== undefined) setOffered(present ?? name ?? '')
    else
      call('chests.freeKey', { chest: chest.id, key: name }).then(
        (key) => isCurrent && setOffered(key),
        reportProblem,
      )
    return () => {
      isCurrent = false
    }
  }, [chest, name, present])
  return { key: typed ?? offered, isTyped: typed !== undefined, setKey: setTyped, present }
}

interface Props {
  values: [NamedValue, ...NamedValue[]]
  chests: ChestView[]
  close(placements?: Placement[]): void
}

function StoreDialog({ values, chests, close }: Props) {
  const [first] = values
  const names = new Set(chests.map(({ name }) => name))
  const [chosen, setChosen] = useState(
    chests.some(({ id }) => id === lastChosen) ? lastChosen : defaultChestId(false),
  )
  const [name, setName] = useState('')
  const [weak, setWeak] = useState(false)
  const [refusal, setRefusal] = useState<{ failure: Failure; of: 'name' | 'key' }>()
  const chest = chests.find(({ id }) => id === chosen)
  const { key, isTyped, setKey, present } = useKey(first, chest)
  const changing = (set: (text: string) => void) => (text: string) => {
    setRefusal(undefined)
    set(text)
  }

  const run = async () => {
    let of: 'name' | 'key' = 'name'
    try {
      if (!chest && name !== '' && names.has(checkedName(name))) throw nameTaken(name, freeName(name, names))
      of = 'key'
      const to = chest ? { chest: chest.id } : { create: { name: name || undefined, weak } }
      const placements = await (values.length === 1 && isTyped
        ? storeValues([{ value: first.value, name: key }], to, true)
        : storeValues(values, to))
      lastChosen = placements[0]?.chest ?? lastChosen
      close(placements)
    } catch (error) {
      setRefusal({ failure: toFailure(error), of })
    }
  }

  return (
    <Dialog title="Store in chest" onClose={() => close()} submit={{ label: 'Store', run }}>
      <div className="chest-dialog-value">
        {values.length === 1 ? (
          <Preview tokens={first.value.preview} />
        ) : (
          `${counted(values.length, 'value')}, each under its own name`
        )}
      </div>
      <Field label="Chest">
        <select value={chosen} onChange={(event) => changing(setChosen)(event.target.value)}>
          {chests.map(
            ({ id, name, weak }) =>
              id !== clipboardId && (
                <option key={id} value={id}>
                  {weak ? `${name} (weak)` : name}
                </option>
              ),
          )}
          <option value={newChest}>New chest…</option>
        </select>
      </Field>
      {!chest && (
        <>
          <Field label="Name of the new chest">
            <input
              value={name}
              placeholder="A numbered name"
              spellCheck={false}
              aria-invalid={refusal?.of === 'name'}
              onChange={(event) => changing(setName)(event.target.value)}
            />
          </Field>
          <label className="chest-check">
            <input type="checkbox" checked={weak} onChange={(event) => setWeak(event.target.checked)} />
            Weak: it does not keep its objects alive
          </label>
        </>
      )}
      {values.length === 1 && (
        <Field
          label="Key"
          hint={present !== undefined && 'The chest holds this value already. Another key renames it.'}
        >
          <input
            data-autofocus
            className="code"
            value={key}
            placeholder="A numbered key"
            spellCheck={false}
            aria-invalid={refusal?.of === 'key'}
            ref={(input) => void (isTyped || input?.ownerDocument.activeElement !== input || input?.select())}
            onChange={(event) => changing(setKey)(event.target.value)}
          />
        </Field>
      )}
      {refusal && (
        <Refusal failure={refusal.failure} onUse={changing(refusal.of === 'name' ? setName : setKey)} />
      )}
    </Dialog>
  )
}

/** Asks for a chest and a key, and stores. */
export async function askToStore([first, ...others]: NamedValue[]): Promise<void> {
  if (!first) return
  const chests = await allChests()
  const placements = await showOverlay<Placement[]>((close) => (
    <StoreDialog values={[first, ...others]} chests={chests} close={close} />
  ))
  if (placements) await showPlacements(placements, { focus: false })
}
