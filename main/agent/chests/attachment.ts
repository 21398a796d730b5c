import { uptime } from 'node:process'
import { codeToRead } from '../../../shared/chests/code'
import type { Attachment } from '../../../shared/chests/replica/link'
import { nameOf } from '../../../shared/chests/replica/name-table'
import { valueLimits } from '../../../shared/values/limits'
import { packPreview } from '../../../shared/values/packed-preview'
import type { Agent } from '../core/agent'
import { kindOf } from '../values/kinds'
import { previewOf } from '../values/previews'

const now = uptime

/** What the agent does for the process's chests while it is there. */
export function attachmentOf(agent: Agent, stored: Attachment['stored']): Attachment {
  return {
    stored,
    now: () => now() * 1000,
    send: (batch) => agent.emit('chests.reported', batch),
    warn: (message) => agent.emit('chests.warned', { message: message.slice(0, valueLimits.textLength) }),
    inspect(value, entry) {
      const open = agent.exposed.openInspector as (
        value: unknown,
        path: { names: string[]; code: string },
      ) => void
      const [name, key] = [nameOf(entry.chest), nameOf(entry)]
      open(value, { names: [name, key], code: codeToRead({ ...entry.chest, name }, key) })
    },
    summarize(value) {
      const kind = kindOf(value)
      const { text, marks } = packPreview(previewOf(value, false, kind))
      return { kind, text: text.slice(0, valueLimits.textLength), marks }
    },
    fetch(entry) {
      // A live value may have changed since its copy was made. For the playground, that was just before the run.
      const copyWillDo = entry.holding && (entry.state !== 'live' || agent.acting)
      return copyWillDo || entry.state === 'gone' ? undefined : agent.ask('chests.fetch', { entry: entry.id })
    },
  }
}
