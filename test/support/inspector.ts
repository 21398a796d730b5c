import type { Change, RowAddress } from '../../shared/inspector/changes'
import type { Answer, AnswerTo, Query } from '../../shared/inspector/queries'
import { previewText, type Row, type Value } from '../../shared/values/value'
import {
  type ProgramOptions,
  startProgram,
  startWorkbench,
  stayAlive,
  type TestTarget,
  type TestWorkbench,
} from './workbench'

export const textOf = (value?: Value | null) => (value ? previewText(value.preview) : undefined)
export const lineOf = (row: Row) => `${row.name}: ${textOf(row.value) ?? row.role}`

/** An inspector window on the value of some code, driven through the commands that the window uses. */
async function openInspector(workbench: TestWorkbench, target: TestTarget, code: string) {
  const { run } = workbench
  const { id, value } = await run('inspector.open', { ref: await target.evaluate(code, 'test:opening') })
  await run('values.release', { owner: 'test:opening' })
  const { handle } = value

  async function ask<Asked extends Query>(query: Asked) {
    const answer = await run('inspector.ask', { id, query })
    if (answer.kind === 'failed') throw new Error(answer.message)
    return answer as AnswerTo<Asked['kind']>
  }
  const rows = async (part: 'items' | 'slots' = 'slots', offset = 0, count = 100) =>
    (await ask({ kind: 'rows', ranges: [{ handle, part, offset, count }] })).pages[0]?.rows ?? []
  async function row(name: string): Promise<RowAddress> {
    const found = [...(await rows('items')), ...(await rows())].find((each) => each.name === name)
    if (!found) throw new Error(`There is no row ${name}`)
    return { slot: found.slot, name, member: (value.kind === 'set' ? found.value : found.key)?.handle }
  }
  const edit = (change: Change) => run('inspector.edit', { id, handle, change })
  const edits = async () => (await run('inspector.list', {})).find((each) => each.id === id)?.edits ?? []
  let lastWatch = 0

  return {
    id,
    value,
    handle,
    ask,
    rows,
    row,
    edit,
    edits,
    lines: async (...range: Parameters<typeof rows>) => (await rows(...range)).map(lineOf),
    traits: async () => (await ask({ kind: 'summary', handle })).traits,
    set: async (name: string, code: string) => edit({ kind: 'set', row: await row(name), value: { code } }),
    remove: async (name: string) => edit({ kind: 'remove', row: await row(name) }),
    undoAll: async () => run('inspector.undo', { id, edit: (await edits())[0]?.id ?? 0 }),
    evaluate: (code: string) => run('playground.evaluate', { context: { object: value }, code, owner: id }),
    close: () => run('inspector.close', { id }),
    /** The answers to a question so far: the first, then each that the agent pushed. */
    async watch(query: Query): Promise<Answer[]> {
      const watch = ++lastWatch
      const answers: Answer[] = []
      workbench.subscribe((event, payload) => {
        const answered = payload as { id: string; watch: number; answer: Answer }
        if (event === 'inspector.answered' && answered.id === id && answered.watch === watch)
          answers.push(answered.answer)
      })
      answers.unshift(await run('inspector.watch', { id, watch, query }))
      return answers
    },
  }
}

/** A running program with a workbench attached. */
export async function startInspecting(source = '', options: ProgramOptions = {}) {
  const program = await startProgram({ source: `${source}\n;${stayAlive}console.log('ready')\n`, ...options })
  await program.printed('ready')
  const workbench = await startWorkbench()
  const target = await workbench.attach(program)
  const copy = async (code: string, format: 'json' | 'literal') =>
    workbench.run('inspector.copy', { ref: await target.evaluate(code), format })
  return {
    program,
    workbench,
    target,
    copy,
    run: workbench.run,
    open: (code: string) => openInspector(workbench, target, code),
  }
}
