import fc from 'fast-check'
import { expect, it } from 'vitest'
import { chestLimits } from '../../../shared/chests/limits'
import { heldValue } from '../../../shared/chests/replica/holdings'
import { isOwn } from '../../../shared/chests/replica/state'
import { Turns } from '../../../shared/chests/replica/turns'
import { WorkbenchError } from '../../../shared/failure'
import { chestNetwork } from '../../support/chest-network'

it('adopts the chest of an earlier run, and moves its values aside', () => {
  const { startProcess, settle, tree } = chestNetwork()
  for (const value of ['first', 'second', 'third']) {
    const { Chest, end } = startProcess()
    settle()
    Chest.create('runs').put('order', value)
    expect(() => Chest.create('runs')).toThrow('already exists')
    expect(Chest.named('runs').at('order')).toBe(value)
    settle()
    if (value !== 'third') end()
  }
  expect(tree()).toEqual({ runs: ['order_run1=first saved', 'order_run2=second saved', 'order=third live'] })
})

it.each(['knowing of each other', 'at the same moment'])(
  'keeps the values of two processes that use one key %s',
  (when) => {
    const { startProcess, settle, tree } = chestNetwork()
    const workers = [startProcess(), startProcess()]
    const chests = workers.map(({ Chest }, index) => {
      if (when === 'knowing of each other') settle()
      const chest = Chest.create('jobs')
      chest.put('job', index)
      return chest
    })
    expect(tree()).toEqual({ jobs: ['job=0 live', 'job_2=1 live'] })
    expect(chests.map((chest) => chest.at('job'))).toEqual([0, 1])
    expect(workers[1].Chest.named('jobs')).toBe(chests[1])
    expect(chests[1].at('job_2')).toBe(1)
    expect(() => chests[0].at('job_2')).toThrow("await Chest.named('jobs').fetch('job_2')")
    expect([...chests[0].contents()]).toEqual([['job', 0]])
  },
)

it('lets a process make a weak chest under the name of another process’s strong one', () => {
  const { startProcess, settle, tree } = chestNetwork()
  startProcess().Chest.create('cache').put('key', 'strong')
  const { Chest } = startProcess()
  settle()
  Chest.weak.create('cache').put('key', 'weak')
  expect(tree()).toEqual({ cache: ['key=strong live'], cache_2: ['key=weak live'] })
  expect(Chest.weak.named('cache').at('key')).toBe('weak')
})

it('goes on numbering where an earlier run stopped', () => {
  const { startProcess, settle } = chestNetwork()
  const first = startProcess()
  first.Chest.removeNamed(first.Chest.add('gone'))
  first.Chest.create().delete()
  settle()
  first.end()
  const { Chest } = startProcess()
  settle()
  expect([Chest.add('next'), Chest.create().name]).toEqual(['Default_2', 'Chest_2'])
})

it('says once that a program has more chests than the tree lists, and leaves them to it', () => {
  const warnings = []
  const { startProcess, settle, registry } = chestNetwork((warning) => warnings.push(warning))
  const { Chest } = startProcess()
  for (let number = 0; number < chestLimits.chests; number++) Chest.inChest(number, 'key', number)
  settle()
  expect(warnings).toEqual([expect.stringContaining('at most')])
  expect(registry.chests.size).toBe(chestLimits.chests)
  expect(Chest.named(chestLimits.chests - 1).at('key')).toBe(chestLimits.chests - 1)
})

it('undoes a deletion around what the program has stored since', () => {
  const { startProcess, settle, tree, registry, edits } = chestNetwork()
  const { Chest } = startProcess()
  Chest.put('key', 'old')
  settle()
  edits.empty(registry.named('Default'))
  settle()
  Chest.put('key', 'new')
  settle()
  edits.history.undo()
  expect(tree()).toEqual({ Default: ['key_2=old live', 'key=new live'] })
  expect([Chest.at('key'), Chest.at('key_2')]).toEqual(['new', 'old'])
})

it('holds back work that interrupts a change, unless that change never ends', () => {
  const turns = new Turns()
  const done = []
  turns.take(() => {
    expect(turns.interrupt(() => done.push('interruption'))).toBe(false)
    done.push('change')
  })
  expect(done).toEqual(['change', 'interruption'])
  turns.take(() => {
    turns.interrupt(() => done.push('forced'))
    let sightings = 0
    while (!turns.catchUp()) sightings++
    expect(sightings).toBeGreaterThan(5)
    expect(done.at(-1)).toBe('forced')
  })
})

const nth = (items, index) => [...items][index % Math.max(1, [...items].length)]

/** Each gets one process, and one each of names, keys, values, and chests and entries that exist. */
const steps = {
  create: ({ Chest, name }) => Chest.create(name),
  createWeak: ({ Chest, name }) => Chest.weak.create(name),
  inChest: ({ Chest, name, key, value }) => Chest.inChest(name, key, value),
  put: ({ face, key, value }) => face.put(key, value),
  add: ({ face, value }) => face.add(value),
  clip: ({ Chest, value }) => Chest.clipboard.add(value),
  renameValue: ({ face, key, value }) => face.renameValue(value, key),
  removeNamed: ({ face, key }) => face.removeNamed(key),
  rename: ({ face, name }) => face.rename(name),
  delete: ({ face }) => face.delete(),
  treeCreate: ({ edits, name }) => edits.create(name, false),
  treeRename: ({ edits, chest, name }) => edits.rename(chest, name),
  treeDelete: ({ edits, chest }) => edits.remove([], [chest]),
  treeMove: ({ edits, entry, chest }) => entry && edits.transfer([entry], { chest: chest.id }, 'move'),
  treeCopy: ({ edits, entry, chest }) => entry && edits.transfer([entry], { chest: chest.id }, 'copy'),
  treeRekey: ({ edits, entry, key }) => entry && edits.renameEntry(entry, key),
  treeRemove: ({ edits, entry }) => entry && edits.remove([entry]),
  undo: ({ edits }) => edits.history.undo(),
  redo: ({ edits }) => edits.history.redo(),
  report: ({ process }) => [process.report(), process.hear()],
  update: ({ process }) => process.update(),
  follow: ({ process }) => process.follow(),
  exchange: ({ process }) => process.exchange(),
  restart: ({ process, startProcess }) => [process.end(), startProcess()],
}
const weighted = [
  ...Object.keys(steps),
  'put',
  'put',
  'inChest',
  'report',
  'report',
  'update',
  'follow',
  'exchange',
  'exchange',
]

function expectAgreement({ registry, processes, edits, settle }) {
  edits.history.forget()
  settle()
  for (const { replica, target } of processes) {
    const known = [...replica.chests].map(({ id, listedName }) => `${id} ${listedName}`)
    expect(known.sort()).toEqual([...registry.chests.values()].map(({ id, name }) => `${id} ${name}`).sort())
    const local = [...replica.entries.values()].map((entry) => {
      const { id, chest, usedName, listedName, holding } = entry
      expect(chest.keys.has(listedName ?? usedName)).toBe(true)
      if (isOwn(entry)) expect(chest.keys.get(usedName)).toBe(entry)
      return `${id} ${chest.id} ${listedName ?? usedName} ${usedName} ${holding && heldValue(holding)}`
    })
    const listed = [...registry.entries.values()].map(({ id, chest, key, usedKey, home, preview }) =>
      home?.target === target
        ? `${id} ${chest} ${key} ${usedKey ?? key} ${preview.text}`
        : `${id} ${chest} ${key} undefined undefined`,
    )
    expect(local.sort()).toEqual(listed.sort())
    for (const { entries } of replica.holdings.all()) {
      expect(entries.length).toBeGreaterThan(0)
      expect(new Set(entries.map(({ chest }) => chest)).size).toBe(entries.length)
    }
  }
  expect(registry.entriesOf('clipboard').length).toBeLessThanOrEqual(1)
  expect(registry.names.size).toBe(registry.chests.size)
  expect([...registry.chests.keys()].flatMap((id) => registry.entriesOf(id)).length).toBe(
    registry.entries.size,
  )
}

it('brings two processes and the tree to agree, however their messages cross', () => {
  const step = fc.tuple(fc.constantFrom(...weighted), fc.nat(1), fc.nat(2), fc.nat(2), fc.nat(11))
  fc.assert(
    fc.property(fc.array(step, { minLength: 1, maxLength: 80, size: 'max' }), (script) => {
      const network = chestNetwork()
      const { registry, processes, startProcess } = network
      startProcess()
      startProcess()
      for (const [what, who, word, value, which] of script) {
        const process = processes[who]
        try {
          steps[what]({
            ...network,
            process,
            Chest: process.Chest,
            name: ['a', 'b', 'a_2'][word],
            key: ['k', 'l', 'k_2'][word],
            value: `${process.target}/${value}`,
            face: process.replica.faceOf(nth([...process.replica.chests].reverse(), which % 4)),
            chest: nth([...registry.chests.values()].reverse(), value + word),
            entry: nth(registry.entries.values(), which),
          })
        } catch (error) {
          if (!(error instanceof WorkbenchError)) throw error
        }
      }
      expectAgreement(network)
    }),
    { seed: Number(process.env.CHEST_SEED ?? 3), numRuns: Number(process.env.CHEST_RUNS ?? 600) },
  )
})
