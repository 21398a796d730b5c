import { randomUUID } from 'node:crypto'
import type { Inspection, ValuePath } from '../../shared/contract/inspector'
import { WorkbenchError } from '../../shared/failure'
import type { ValueRef } from '../../shared/values/value'
import type { Parts } from '../parts'
import type { Target } from '../targets/target'

/** The open inspector windows. Each is the owner of what it holds in its target. */
export class Inspections {
  readonly #open = new Map<string, Inspection>()

  constructor(private readonly parts: Parts) {}

  async open(ref: ValueRef, path: ValuePath = { names: [] }): Promise<Inspection> {
    const id = `inspector:${randomUUID()}`
    const held = await this.parts.run('values.hold', { ref, owner: id })
    const inspection = { id, value: { ...held, target: ref.target }, path, edits: [] }
    this.#open.set(id, inspection)
    this.announce()
    return inspection
  }

  async close(id: string): Promise<void> {
    if (!this.#open.delete(id)) return
    this.announce()
    await this.parts.run('values.release', { owner: id })
  }

  /** For work that may outlast its window, and keep a value for it after it was released. */
  async releaseIfClosed(id: string): Promise<void> {
    if (!this.#open.has(id)) await this.parts.run('values.release', { owner: id })
  }

  list(): Inspection[] {
    return [...this.#open.values()]
  }

  find(id: string): Inspection | undefined {
    return this.#open.get(id)
  }

  get(id: string): Inspection {
    const inspection = this.find(id)
    if (!inspection)
      throw new WorkbenchError('InspectorClosedError', 'This inspector window has been closed.')
    return inspection
  }

  targetOf(id: string): Target {
    return this.parts.targets.get(this.get(id).value.target)
  }

  announce(): void {
    this.parts.emit('inspector.changed', this.list())
  }
}
