import { KeyNotFoundError, missingKey } from '../../shared/chests/errors'
import { chestLimits } from '../../shared/chests/limits'
import { checkedKey, checkedName } from '../../shared/chests/names'
import type { ChestKey } from '../../shared/chests/public-types'
import type { Placement } from '../../shared/contract/chests'
import type { Debugger } from '../debugger/api'
import type { Parts } from '../parts'
import type { Chests } from './api'
import { collectGarbage } from './collecting'
import { compareIdentity } from './comparing'
import { Edits } from './edits'
import type { EntryValues } from './entry-values'
import { Listing, shownPreview } from './listing'
import { codeFor, loadVariables, variableNames } from './loading'
import type { Registry } from './registry'
import type { Sessions } from './sessions'
import { storeValues } from './storing'

interface Services extends Parts {
  debug: Debugger
  registry: Registry
  sessions: Sessions
  values: EntryValues
  /** For what changes no chest, but what the tree shows of them. */
  refresh(): void
}

function startingWith(prefix: string, names: Iterable<string>): string[] {
  const found: string[] = []
  for (const name of names) if (name.startsWith(prefix) && found.push(name) >= chestLimits.offeredNames) break
  return found
}

export function chestHandlers({
  registry,
  sessions,
  values,
  run,
  debug,
  refresh,
}: Services): Chests['handlers'] {
  const edits = new Edits(registry)
  const { history } = edits
  const listing = new Listing(registry, (entry) =>
    sessions.all().flatMap(({ target, copies }) => {
      const notes = copies.get(entry)?.notes
      return notes ? { target: target.id, notes } : []
    }),
  )
  const entriesWith = (ids: string[]) => [...new Set(ids)].map((id) => registry.entry(id))

  /** Resolves once the programs have followed the edit. */
  async function edit<Result>(change: () => Result): Promise<Result> {
    try {
      return change()
    } finally {
      refresh()
      await sessions.followed()
    }
  }

  async function transferByName(
    names: { from: ChestKey; key: ChestKey; to: ChestKey },
    mode: 'move' | 'copy',
  ) {
    await sessions.heard()
    const from = registry.named(checkedName(names.from))
    const key = checkedKey(names.key, from.name)
    const entry = registry.keysOf(from.id).get(key)
    if (!entry) throw new KeyNotFoundError(missingKey(from.name, key))
    const to = { chest: registry.named(checkedName(names.to)).id }
    return edit(() => edits.transfer([entry], to, mode)[0] as Placement)
  }

  return {
    'chests.outline': ({ filter }) => ({ chests: listing.chests(filter), ...history.labels }),
    'chests.entries': ({ chest, filter, offset, count }) => {
      const entries = listing.entries(chest, filter)
      return {
        total: entries.length,
        entries: entries.slice(offset, offset + count).map((entry) => listing.view(entry)),
      }
    },
    'chests.locate'({ entry: id, filter }) {
      const entry = registry.entry(id)
      const index = listing.entries(entry.chest, filter).indexOf(entry)
      return { entry: listing.view(entry), chestName: registry.chest(entry.chest).name, index }
    },
    async 'chests.describe'({ entries: ids, owner }) {
      const entries = ids.map((id) => registry.entries.get(id))
      const described = await values.describe(
        entries.filter((entry) => entry !== undefined),
        owner,
      )
      return entries.map((entry) => (entry && described.get(entry)) ?? null)
    },
    'chests.value': async ({ entry, target, owner }) =>
      (await values.valueOf(registry.entry(entry), owner, target)).value,
    'chests.names'({ chest, prefix }) {
      const names =
        chest === undefined ? registry.names : registry.keysOf(registry.names.get(chest)?.id ?? '')
      return startingWith(prefix, names.keys())
    },

    'chests.create': ({ name, weak }) => edit(() => ({ ...edits.create(name, weak), size: 0, matches: 0 })),
    'chests.rename': ({ chest, name }) => edit(() => edits.rename(registry.chest(chest), name)),
    'chests.empty': ({ chest }) => edit(() => edits.empty(registry.chest(chest))),
    'chests.setMemoryOnly': ({ chest, memoryOnly }) =>
      registry.changeChest(registry.chest(chest), { memoryOnly }),
    'chests.store': (request) => storeValues({ registry, sessions, edits }, request),
    'chests.freeKey': ({ chest, key }) => edits.freeKey(registry.chest(chest), key),
    'chests.transfer': ({ entries, to, mode }) => edit(() => edits.transfer(entriesWith(entries), to, mode)),
    'chests.renameEntry': ({ entry, key }) => edit(() => edits.renameEntry(registry.entry(entry), key)),
    'chests.remove': ({ entries, chests }) =>
      edit(() =>
        edits.remove(
          entries.flatMap((id) => registry.entries.get(id) ?? []),
          chests.map((id) => registry.chest(id)),
        ),
      ),
    'chests.undo': () => edit(() => history.undo()),
    'chests.redo': () => edit(() => history.redo()),
    'chests.forgetHistory': () => edit(() => history.forget()),

    async 'chests.bring'({ entries, target }) {
      const absent = entriesWith(entries).filter(({ home }) => home?.target !== target)
      const notes: string[] = []
      for (const entry of absent) notes.push(...(await values.bring(entry, sessions.get(target))))
      return { copied: absent.length, notes }
    },
    'chests.code': ({ entries, target }) =>
      codeFor(registry, entriesWith(entries), sessions.find(target ?? '')),
    'chests.variableNames': ({ entries, target }) => variableNames(run, entriesWith(entries), target),
    'chests.load': ({ target, variables }) =>
      loadVariables(
        run,
        values,
        target,
        variables.map(({ entry, name }) => ({ entry: registry.entry(entry), name })),
      ),
    'chests.compare': ({ left, right }) => compareIdentity(registry.entry(left), registry.entry(right)),
    'chests.collectGarbage': () => collectGarbage(registry, sessions, (target) => debug.isPaused(target)),

    async 'chests.list'() {
      await sessions.heard()
      await values.refreshPreviews([...registry.entries.values()])
      return listing.chests('').map(({ id, name, weak }) => ({
        name,
        weak,
        entries: registry
          .entriesOf(id)
          .map((entry) => ({ key: entry.key, state: entry.life.state, text: shownPreview(entry).text })),
      }))
    },
    'chests.move': (names) => transferByName(names, 'move'),
    'chests.copy': (names) => transferByName(names, 'copy'),
  }
}
