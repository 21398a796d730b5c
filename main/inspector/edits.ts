import { WorkbenchError } from '../../shared/failure'
import type { Change, Edit, EvaluatedChange, Operand } from '../../shared/inspector/changes'
import { Listeners } from '../../shared/listeners'
import type { Parts } from '../parts'
import type { Inspections } from './inspections'

/** The edits of each window, in order. What undoes them is in the agent. */
export class Edits {
  readonly #undoing = new Listeners<[edit: number]>()
  readonly onUndone = this.#undoing.add
  #lastId = 0

  constructor(
    private readonly parts: Parts,
    private readonly inspections: Inspections,
    /** Has every other view of a target read again. */
    private readonly onChange: (target: string) => void,
  ) {}

  nextId(): number {
    return ++this.#lastId
  }

  /** Lists an edit, or its new state. */
  record(id: string, edit: Edit): void {
    const inspection = this.inspections.find(id)
    if (!inspection) return
    // An edit takes its place in the order when it is applied.
    const listed = inspection.edits.find((each) => each.id === edit.id)
    inspection.edits =
      listed?.state === edit.state
        ? inspection.edits.map((each) => (each === listed ? edit : each))
        : [...inspection.edits.filter((each) => each !== listed), edit]
    this.inspections.announce()
    this.onChange(inspection.value.target)
  }

  async change(id: string, handle: string, change: Change): Promise<void> {
    const evaluated: Record<string, unknown> = { ...change }
    if ('key' in change && change.key) evaluated.key = await this.#handleOf(id, handle, change.key)
    if ('value' in change) evaluated.value = await this.#handleOf(id, handle, change.value)
    const edit = this.nextId()
    const input = { owner: id, handle, edit, change: evaluated as EvaluatedChange }
    const label = await this.inspections.targetOf(id).agent.call('inspector.edit', input)
    this.record(id, { id: edit, label, state: 'applied' })
  }

  /** The latest first, since an edit may rest on those before it. One that fails stays listed. */
  async undo(id: string, edit: number): Promise<void> {
    const inspection = this.inspections.get(id)
    const from = inspection.edits.findIndex((each) => each.id === edit)
    if (from < 0) throw new WorkbenchError('UndoError', 'This edit has been undone already.')
    const count = inspection.edits[from]?.state === 'applied' ? Infinity : 1
    for (const each of inspection.edits.slice(from, from + count).reverse()) {
      if (each.state === 'applied') {
        const target = this.inspections.targetOf(id)
        await target.agent.call('inspector.undo', { owner: id, edit: each.id })
        this.#undoing.notify(target.fault, each.id)
      }
      inspection.edits = inspection.edits.filter((other) => other.id !== each.id)
      this.inspections.announce()
      this.onChange(inspection.value.target)
    }
  }

  async #handleOf(id: string, handle: string, operand: Operand): Promise<string> {
    const { target } = this.inspections.get(id).value
    if ('ref' in operand) {
      if (operand.ref.target === target) return operand.ref.handle
      throw new WorkbenchError(
        'OtherTargetError',
        'This value lives in another process. Copy it here through a chest first.',
      )
    }
    const code = operand.code.replace(/;\s*$/, '')
    if (code.trim() === '')
      throw new WorkbenchError('SyntaxError', 'Type an expression. For no value, type undefined.')
    // In brackets, a function is a value rather than the declaration of a slot.
    try {
      const value = await this.parts.run('playground.evaluate', {
        context: { object: { target, handle } },
        code: `(${code}\n)`,
        owner: id,
      })
      return value.handle
    } finally {
      await this.inspections.releaseIfClosed(id)
    }
  }
}
