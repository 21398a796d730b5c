import { randomUUID } from 'node:crypto'
import type { Handlers } from '../../shared/contract/define'
import type { storeCommands, VariableView } from '../../shared/contract/store'
import type { Parts } from '../parts'

type VariableCommands = Pick<
  Handlers<typeof storeCommands>,
  Extract<keyof typeof storeCommands, `persisted.${string}`>
>

/** Milliseconds between two readings of a variable that keeps changing. */
const readingGap = 150

/** The persisted variables that targets have open. The list is kept here, so that it answers while a target hangs. */
export function variableCommands({ targets, emit, run }: Parts): VariableCommands {
  const lists = new Map<string, VariableView[]>()

  targets.onAttach((target) => {
    async function read(): Promise<void> {
      const variables = await target.agent.call('persisted.list', {})
      lists.set(
        target.id,
        variables.map((variable) => ({ ...variable, target: target.id })),
      )
      emit('persisted.changed', {})
    }
    let nextReading = 0
    let timer: NodeJS.Timeout | undefined
    target.agent.on('persisted.changed', () => {
      if (timer) return
      timer = setTimeout(
        () => {
          timer = undefined
          nextReading = Date.now() + readingGap
          read().catch(target.fault)
        },
        Math.max(0, nextReading - Date.now()),
      ).unref()
    })
  })
  targets.onEnded(({ id }) => {
    if (lists.delete(id)) emit('persisted.changed', {})
  })

  return {
    'persisted.list': () => [...lists.values()].flat(),
    'persisted.parts': ({ target, ...part }) => targets.get(target).agent.call('persisted.parts', part),
    'persisted.read': ({ target, ...part }) => targets.get(target).agent.call('persisted.read', part),
    'persisted.delete': ({ target, ...part }) => targets.get(target).agent.call('persisted.delete', part),
    async 'persisted.write'({ target, code, ...part }) {
      const owner = `edit:${randomUUID()}`
      try {
        const { handle } = await run('playground.evaluate', { context: { target }, code, owner })
        await targets.get(target).agent.call('persisted.write', { ...part, handle })
      } finally {
        await run('values.release', { owner })
      }
    },
  }
}
