import { Edits } from '../../main/chests/edits'
import { Inbox } from '../../main/chests/inbox'
import { endLives, setSnapshot } from '../../main/chests/lives'
import { Outbox } from '../../main/chests/outbox'
import { Registry } from '../../main/chests/registry'
import { attach } from '../../shared/chests/replica/attaching'
import { makeFace } from '../../shared/chests/replica/faces'
import { followRegistry } from '../../shared/chests/replica/following'
import { Replica } from '../../shared/chests/replica/replica'
import { makeChestTable } from '../../shared/chests/replica/table'

const overTheWire = (message) => JSON.parse(JSON.stringify(message))

function fail(message) {
  throw new Error(message)
}

/** The real registry and real replicas, joined by queues whose every delivery a test decides. */
export function chestNetwork(warn = fail) {
  const registry = new Registry()
  const processes = []
  let runs = 0

  function startProcess() {
    const target = `run-${++runs}`
    const replica = new Replica({ makeFace, warn: fail })
    const outbox = new Outbox(registry, target)
    const inbox = new Inbox(registry, outbox, { target, title: target }, warn)
    const stopListening = registry.onChange((change) => outbox.note(change))
    const up = []
    const down = []
    const link = attach(replica, {
      summarize: (value) => ({ kind: 'string', text: String(value), marks: '' }),
      send: (batch) => up.push(overTheWire(batch)),
      now: () => 0,
      stored() {},
      fetch: fail,
      inspect: fail,
      warn: fail,
    })
    const process = {
      target,
      replica,
      Chest: makeChestTable(replica),
      isQuiet: () => up.length === 0 && down.length === 0 && outbox.isEmpty,
      report: () => link.flush(),
      hear: () => up.length > 0 && inbox.receive(up.shift()),
      update: () => down.push(overTheWire({ seen: inbox.seen, updates: outbox.take() })),
      follow: () => down.length > 0 && followRegistry(replica, link, down.shift()),
      /** Ends the run, with a snapshot of each of its entries. */
      end() {
        stopListening()
        processes.splice(processes.indexOf(process), 1)
        for (const { id } of registry.entriesIn(target))
          setSnapshot(registry, id, {
            state: 'taken',
            id,
            takenAt: 0,
            placeholders: 0,
            whileRunning: false,
            onDisk: true,
          })
        endLives(registry, target, 'It ended')
      },
      exchange() {
        process.report()
        while (up.length > 0) process.hear()
        process.update()
        while (down.length > 0) process.follow()
      },
    }
    processes.push(process)
    return process
  }

  function settle() {
    for (let round = 0; round === 0 || !processes.every(({ isQuiet }) => isQuiet()); round++) {
      if (round > 20) fail('The replicas never come to rest.')
      for (const { exchange } of processes) exchange()
    }
  }

  /** What the tree lists: `{ chest: ['key=value state'] }`, without empty built-in chests. */
  function tree() {
    settle()
    const listed = [...registry.chests.values()].map(({ id, name }) => [
      name,
      registry.entriesOf(id).map(({ key, preview, life }) => `${key}=${preview.text} ${life.state}`),
    ])
    return Object.fromEntries(listed.filter(([, entries], index) => index > 2 || entries.length > 0))
  }

  return { registry, edits: new Edits(registry), processes, startProcess, settle, tree }
}
