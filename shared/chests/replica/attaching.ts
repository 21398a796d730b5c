import { freeName } from '../names'
import { builtInChests, isBuiltIn } from '../records'
import { isCollected } from './holdings'
import { type Attachment, Link } from './link'
import { nameOf } from './name-table'
import type { Replica } from './replica'
import { isOwn, type LocalChest } from './state'

function reportChest(link: Link, chest: LocalChest): void {
  const { id, weak, counter } = chest
  const name = nameOf(chest)
  const builtIn = builtInChests.find((other) => other.id === id)
  if (!builtIn) link.report({ op: 'create', id, name, weak })
  else if (name !== builtIn.name) link.report({ op: 'rename', id, name })
  if (counter > 0) link.reportCounter(id, { op: 'countKeys', id, counter })
}

/** Leaves the program with what is its own, as if no workbench had been there. */
function forgetWorkbench(replica: Replica): void {
  replica.link = undefined
  for (const entry of replica.entries.values()) {
    if (isOwn(entry)) entry.chest.keys.set(entry, entry.usedName)
    else replica.dropEntry(entry)
  }
  for (const chest of replica.chests) {
    if (chest.usedName !== undefined) replica.nameChest(chest, chest.usedName)
    else if (chest.entries.size === 0 && !isBuiltIn(chest.id)) replica.dropChest(chest)
    else replica.nameChest(chest, freeName(nameOf(chest), replica.names.used))
  }
  for (const holding of replica.holdings.all()) {
    holding.keeping = 'not'
    holding.reservations = 0
    replica.holdings.adjust(holding)
  }
}

/** Reports all that the process already has, and from then on each change. */
export function attach(replica: Replica, attachment: Attachment): Link {
  const link = new Link(attachment)
  replica.turns.interrupt(() => {
    if (replica.link) forgetWorkbench(replica)
    replica.link = link
    for (const chest of replica.chests) reportChest(link, chest)
    for (const entry of replica.entries.values()) if (entry.holding) link.reportEntry(entry, entry.holding)
    for (const holding of replica.holdings.all())
      if (isCollected(holding)) link.report({ op: 'collected', holding: holding.id })
    for (const weak of [false, true]) {
      const counter = replica.chestCounters[weak ? 'weak' : 'strong']
      if (counter > 0) link.report({ op: 'countChests', weak, counter })
    }
  })
  return link
}

export function detach(replica: Replica, link: Link): void {
  replica.turns.interrupt(() => {
    if (replica.link === link) forgetWorkbench(replica)
  })
}
