import type { AgentHandlers } from '../../../shared/contract/define'
import type { storeAgentCalls } from '../../../shared/contract/store'
import { snapshotLimits } from '../../../shared/snapshot/limits'
import { readSnapshot } from '../../../shared/snapshot/reader'
import type { Steps } from '../../../shared/snapshot/steps'
import { valueLimits } from '../../../shared/values/limits'
import type { Agent } from '../core/agent'
import { withinTimeLimit } from '../core/time-limit'
import { sliceFromNow } from './capturing'
import { ClassLinks } from './snapshot/class-links'
import { Revival } from './snapshot/revival'

interface Transfer {
  lines: string[]
  steps?: Steps<{ value: unknown; notes: string[] }>
}

type Reviving = Pick<AgentHandlers<typeof storeAgentCalls>, 'store.receive' | 'store.revive'>

export function installReviving(agent: Agent): Reviving {
  const transfers = new Map<number, Transfer>()
  let classes = new ClassLinks()

  function receive(number: number, lines: string[]): Transfer {
    const transfer = transfers.get(number) ?? { lines: [] }
    transfers.set(number, transfer)
    for (const line of lines) transfer.lines.push(line)
    return transfer
  }

  function* revive(lines: string[], sameClasses: boolean): Required<Transfer>['steps'] {
    if (sameClasses) classes.forgetMissing()
    else classes = new ClassLinks()
    const revival = new Revival(classes)
    const value = yield* revival.run(yield* readSnapshot(lines))
    const notes = [...revival.notes].slice(0, snapshotLimits.notes)
    return { value, notes: notes.map((note) => note.slice(0, valueLimits.textLength)) }
  }

  return {
    'store.receive': ({ transfer, lines }) =>
      void (lines ? receive(transfer, lines) : transfers.delete(transfer)),
    'store.revive': ({ transfer: number, lines, owner, sameClasses }) => {
      const transfer = receive(number, lines)
      transfer.steps ??= revive(transfer.lines, sameClasses)
      const { steps } = transfer
      // Until the slice has gone well, the transfer counts as over.
      transfers.delete(number)
      const slice = sliceFromNow()
      const step = withinTimeLimit(agent.timeLimit, () => {
        let latest = steps.next()
        while (!latest.done && !slice.isOver()) latest = steps.next()
        return latest
      })
      if (step.done) return { value: agent.keep(step.value.value, owner), notes: step.value.notes }
      transfers.set(number, transfer)
      return null
    },
  }
}
