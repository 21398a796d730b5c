import fc from 'fast-check'
import { expect, it } from 'vitest'
import { chestsOf } from '../../support/chests'
import { startProgram, startWorkbench } from '../../support/workbench'

/** The values by number, as the program has them. Some are equal without being the same. */
const values = "[{}, {}, [], 0, -0, NaN, 'text', undefined]"
const names = ['a', 'a_1', '__proto__', ' ']
const keys = ['k', 'k_2', 'a_1', "it's", '']

class Refusal extends Error {}
const refuse = (name) => {
  throw new Refusal(name)
}
const checked = (name) => (name.trim() ? name : refuse('ChestInvalidNameError'))

/** The rules of docs/chests.md, on plain arrays. */
class Model {
  /** Each is `{ name, entries: [{ key, value }], counter, claimed }`; `claimed` if the program gave its name. */
  chests = []
  find = (name) => this.chests.find((chest) => chest.name === name)
  named = (name) => this.find(checked(name)) ?? refuse('KeyNotFoundError')
  under = (chest, key) => chest.entries.find((entry) => entry.key === key)
  holding = (chest, value) => chest.entries.find((entry) => entry.value === value)
  drop = (chest, entry) => void chest.entries.splice(chest.entries.indexOf(entry), 1)

  create(name, claimed) {
    const known = this.find(checked(name))
    if (known && (known.claimed || !claimed)) refuse('ChestKeyAlreadyInUseError')
    if (known) known.claimed = true
    else this.chests.push({ name, entries: [], counter: 0, claimed })
  }

  rename(chest, name, claimed) {
    if (checked(name) === chest.name) return
    if (this.find(name)) refuse('ChestKeyAlreadyInUseError')
    Object.assign(chest, { name, claimed })
  }

  put(chest, key, value) {
    const holder = this.under(chest, checked(key))
    if (holder && holder.value !== value) refuse('ChestKeyAlreadyInUseError')
    const known = this.holding(chest, value)
    if (known) known.key = key
    else chest.entries.push({ key, value })
    return key
  }

  generated(chest) {
    let number = chest.counter + 1
    while (this.under(chest, `${chest.name}_${number}`)) number++
    return { key: `${chest.name}_${number}`, number }
  }

  /** As a drop does it. Says whether the value is new to the chest. */
  place(chest, wanted, value) {
    if (this.holding(chest, value)) return false
    let key = wanted
    for (let number = 2; this.under(chest, key); number++) key = `${wanted}_${number}`
    chest.entries.push({ key, value })
    return true
  }
}

const quote = JSON.stringify
const chestCode = ({ name }) => `Chest.named(${quote(name)})`

/** For the program: its code, and what the model does and returns. */
const programSteps = {
  create: [({ name }) => `void Chest.create(${quote(name)})`, (model, { name }) => model.create(name, true)],
  put: [
    (step) => `${chestCode(step)}.put(${quote(step.key)}, values[${step.value}])`,
    (model, { name, key, value }) => model.put(model.named(name), key, value),
  ],
  inChest: [
    ({ name, key, value }) => `Chest.inChest(${quote(name)}, ${quote(key)}, values[${value}])`,
    (model, { name, key, value }) => {
      if (!model.find(checked(name)) && checked(key)) model.create(name, true)
      return model.put(model.named(name), key, value)
    },
  ],
  add: [
    (step) => `${chestCode(step)}.add(values[${step.value}])`,
    (model, { name, value }) => {
      const chest = model.named(name)
      const { key, number } = model.generated(chest)
      chest.counter = number
      return model.put(chest, key, value)
    },
  ],
  remove: [
    (step) => `${chestCode(step)}.remove(values[${step.value}])`,
    (model, { name, value }) =>
      model.drop(model.named(name), model.holding(model.named(name), value) ?? refuse('KeyNotFoundError')),
  ],
  removeNamed: [
    (step) => `${chestCode(step)}.removeNamed(${quote(step.key)})`,
    (model, { name, key }) =>
      model.drop(
        model.named(name),
        model.under(model.named(name), checked(key)) ?? refuse('ObjectNotInChestError'),
      ),
  ],
  renameValue: [
    (step) => `${chestCode(step)}.renameValue(values[${step.value}], ${quote(step.key)})`,
    (model, { name, key, value }) => {
      const chest = model.named(name)
      if (checked(key) && !model.holding(chest, value)) refuse('ObjectNotInChestError')
      model.put(chest, key, value)
    },
  ],
  rename: [
    (step) => `${chestCode(step)}.rename(${quote(step.other)})`,
    (model, { name, other }) => model.rename(model.named(name), other, true),
  ],
  delete: [
    (step) => `${chestCode(step)}.delete()`,
    (model, { name }) => void model.chests.splice(model.chests.indexOf(model.named(name)), 1),
  ],
}

/** For the tree: what the model does, and the command. They work on a chest, an entry and a destination that exist. */
const transfer = (mode) => [
  (model, { chest, entry, to }) =>
    void (model.place(to, entry.key, entry.value) && mode === 'move' && model.drop(chest, entry)),
  ({ ids }) => ['chests.transfer', { entries: [ids.entry], to: { chest: ids.to }, mode }],
]
const treeSteps = {
  move: transfer('move'),
  copy: transfer('copy'),
  store: [
    (model, { to, value }) => void model.place(to, 'k', value),
    ({ ids, refs, value }) => [
      'chests.store',
      { values: [{ ref: refs[value], key: 'k' }], to: { chest: ids.to } },
    ],
  ],
  renameEntry: [
    (model, { chest, entry, key }) => void model.put(chest, key, entry.value),
    ({ ids, key }) => ['chests.renameEntry', { entry: ids.entry, key }],
  ],
  removeEntry: [
    (model, { chest, entry }) => model.drop(chest, entry),
    ({ ids }) => ['chests.remove', { entries: [ids.entry] }],
  ],
  createChest: [(model, { name }) => model.create(name, false), ({ name }) => ['chests.create', { name }]],
  renameChest: [
    (model, { chest, other }) => model.rename(chest, other, false),
    ({ ids, other }) => ['chests.rename', { chest: ids.chest, name: other }],
  ],
  empty: [
    (_, { chest }) => void chest.entries.splice(0),
    ({ ids }) => ['chests.empty', { chest: ids.chest }],
  ],
}

function outcomeOf(action) {
  try {
    return action() ?? 'done'
  } catch (error) {
    if (error instanceof Refusal) return error.message
    throw error
  }
}

it('follows a simple model under random calls of a real program and commands of the tree', async () => {
  const workbench = await startWorkbench()
  const program = await startProgram({
    source: `globalThis.values = ${values}
      const numberOf = (value) => values.findIndex((other) => Object.is(other, value))
      require('node:readline').createInterface({ input: process.stdin }).on('line', (code) => {
        let outcome
        try { outcome = eval(code) ?? 'done' } catch (error) { outcome = error.name }
        const chests = Chest.all().slice(1).map((chest) => [chest.name, [...chest.contents()].map(([key, value]) => key + '=' + numberOf(value)).sort()])
        console.log(JSON.stringify({ outcome, chests: chests.sort() }))
      })
      console.log('ready')`,
  })
  await program.printed('ready')
  const target = await workbench.attach(program)
  const { run } = workbench
  const { chestId, entryId } = chestsOf(workbench)
  const refs = await Promise.all(Array.from({ length: 8 }, (_, value) => target.evaluate(`values[${value}]`)))
  const inProgram = (code) =>
    new Promise((resolve) => {
      program.child.stdout.once('data', (line) => resolve(JSON.parse(line)))
      program.child.stdin.write(`${code}\n`)
    })

  async function expectTreeLike(model) {
    const listed = (await run('chests.list', {})).filter(({ name, weak }) => !weak && name !== 'Default')
    expect(listed.map(({ name, entries }) => [name, entries.map(({ key }) => key)])).toEqual(
      model.chests.map(({ name, entries }) => [name, entries.map(({ key }) => key)]),
    )
  }

  async function inTree(model, step) {
    const filled = model.chests.filter(({ entries }) => entries.length > 0)
    const chest = filled[step.which % filled.length]
    if (!chest) return
    const entry = chest.entries[step.which % chest.entries.length]
    const to = model.find(step.other) ?? chest
    const ids = {
      chest: await chestId(chest.name),
      to: await chestId(to.name),
      entry: await entryId(chest.name, entry.key),
    }
    const [change, commandFor] = treeSteps[step.what]
    const before = structuredClone(model.chests)
    const expected = outcomeOf(() => change(model, { ...step, chest, entry, to }))
    const outcome = await run(...commandFor({ ...step, ids, refs })).then(
      () => 'done',
      (error) => error.name,
    )
    expect(outcome).toBe(expected)
    if (!step.undo || JSON.stringify(before) === JSON.stringify(model.chests)) return
    await run('chests.undo', {})
    await expectTreeLike({ chests: before })
    await run('chests.redo', {})
  }

  const step = fc.record({
    what: fc.constantFrom(
      'inChest',
      'inChest',
      'add',
      ...Object.keys(programSteps),
      ...Object.keys(treeSteps),
    ),
    name: fc.constantFrom(...names),
    other: fc.constantFrom(...names),
    key: fc.constantFrom(...keys),
    value: fc.nat(7),
    which: fc.nat(11),
    undo: fc.boolean(),
  })
  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 1, maxLength: 50, size: 'max' }), async (steps) => {
      await inProgram('for (const chest of Chest.all()) chest.delete()')
      const model = new Model()
      for (const step of steps) {
        const [codeFor, change] = programSteps[step.what] ?? [() => 'undefined', () => {}]
        if (step.what in treeSteps) await inTree(model, step)
        const outcome = outcomeOf(() => change(model, step))
        const chests = model.chests.map(({ name, entries }) => [
          name,
          entries.map(({ key, value }) => `${key}=${value}`).sort(),
        ])
        expect(await inProgram(codeFor(step))).toEqual({ outcome, chests: chests.sort() })
        await expectTreeLike(model)
      }
    }),
    { seed: Number(process.env.CHEST_SEED ?? 3), numRuns: Number(process.env.CHEST_RUNS ?? 25) },
  )
  expect(await workbench.problems()).toEqual([])
})
