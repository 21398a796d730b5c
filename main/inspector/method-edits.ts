import type {
  FunctionSource,
  MethodAddress,
  MethodToEdit,
  SourceDifference,
} from '../../shared/contract/inspector'
import { messageOf, WorkbenchError } from '../../shared/failure'
import type { Edit, MethodScope } from '../../shared/inspector/changes'
import { inspectorLimits } from '../../shared/inspector/limits'
import type { Value } from '../../shared/values/value'
import type { Debugger } from '../debugger/api'
import type { Links } from '../links'
import type { Parts } from '../parts'
import type { Edits } from './edits'
import type { Inspections } from './inspections'
import { SourceFiles, type SourceWriter } from './source-files'

/** A method as the person typed it, and the place of the method that it stands in for. */
interface Typed extends FunctionSource {
  writer: SourceWriter | Error
}

/** Replaces methods in the running program, and writes them to their files. */
export class MethodEdits {
  readonly #files: SourceFiles
  /** By the window, then the edit. */
  readonly #byEdit = new Map<string, Map<number, Typed>>()
  /** By the target, then the compiled function, which may be edited again from any window. */
  readonly #byFunction = new Map<string, Map<string, Typed>>()

  /** By the edit: what shows the breakpoints on the old lines as bound again. */
  readonly #marks = new Map<number, () => void>()

  constructor(
    private readonly parts: Parts & { debug: Debugger; links: Links },
    private readonly inspections: Inspections,
    private readonly edits: Edits,
  ) {
    this.#files = new SourceFiles(parts)
    edits.onUndone((edit) => {
      this.#marks.get(edit)?.()
      this.#marks.delete(edit)
    })
    parts.targets.onEnded(({ id }) => void this.#byFunction.delete(id))
  }

  /** Any function has a text to show, also one that cannot be edited. */
  async sourceToShow(id: string, handle: string): Promise<FunctionSource> {
    const query = { kind: 'text', handle, offset: 0, count: inspectorLimits.textPart } as const
    const answer = await this.parts.run('inspector.ask', { id, query })
    const running = answer.kind === 'text' ? answer.text : ''
    try {
      const written = await this.#sourceOf(id, handle)
      // The place of a class is that of its constructor.
      return /^class\b/.test(running) && !/^class\b/.test(written.source)
        ? { ...written, source: running }
        : written
    } catch (error) {
      return { source: running, whyNoPlace: messageOf(error) }
    }
  }

  async describe(address: MethodAddress): Promise<MethodToEdit> {
    const { method, className, shared } = await this.#find(address)
    return { ...(await this.#sourceOf(address.id, method)), className, shared }
  }

  async edit(address: MethodAddress, source: string, scope: MethodScope): Promise<Edit> {
    const { id, ...slot } = address
    const inspection = this.inspections.get(id)
    const target = this.inspections.targetOf(id)
    const { name, method, home, className } = await this.#find(address)
    const old = await this.#sourceOf(id, method)
    const isFromFile = !this.#byFunction.get(target.id)?.has(method)
    const typed = {
      ...old,
      source,
      writer: await this.#writerOf(target.id, method),
    }
    const compiling = await this.parts.links.recompile(target.id, { handle: method, home, source, owner: id })

    const where = className === undefined ? '' : scope === 'class' ? ` in ${className}` : ' on this object'
    const listed = { id: this.edits.nextId(), label: `edited ${name}()${where}` }
    const install = async (compiled: Value): Promise<Edit> => {
      await target.agent.call('inspector.install', {
        owner: id,
        ...slot,
        scope,
        edit: listed.id,
        method: compiled.handle,
      })
      if (old.place && isFromFile && (scope === 'class' || className === undefined)) {
        const lastLine = old.place.line + old.source.split('\n').length - 1
        this.#marks.set(listed.id, this.parts.debug.markReplaced(target.id, { ...old.place, lastLine }))
      }
      this.#byEdit.set(id, (this.#byEdit.get(id) ?? new Map()).set(listed.id, typed))
      this.#byFunction.set(
        target.id,
        (this.#byFunction.get(target.id) ?? new Map()).set(compiled.handle, typed),
      )
      return this.#record(id, { ...listed, state: 'applied', source: 'unwritten' })
    }
    if (compiling.state === 'compiled') return install(compiling.value)

    // Closing the window does not cancel the edit; taking it off the list does.
    const isWanted = () => inspection.edits.some((each) => each.id === listed.id)
    const finish = async (): Promise<void> => {
      try {
        const compiled = await compiling.done
        if (isWanted()) await install(compiled)
      } catch (error) {
        if (isWanted()) this.#record(id, { ...listed, state: 'failed', reason: messageOf(error) })
        if (isWanted() && !this.inspections.find(id))
          target.say(`${name}() was not replaced: ${messageOf(error)}`)
      }
      if (this.inspections.find(id)) return
      this.forget(id)
      await target.agent.call('values.release', { owner: id })
    }
    finish().catch(target.fault)
    return this.#record(id, { ...listed, state: 'pending' })
  }

  difference(id: string, edit: number): Promise<SourceDifference> {
    const { writer, source } = this.#writable(id, edit)
    return writer.difference(source)
  }

  async write(id: string, edit: number): Promise<void> {
    const { writer, source, listed } = this.#writable(id, edit)
    await writer.write(source)
    this.#record(id, { ...listed, source: 'written' })
  }

  forget(id: string): void {
    for (const edit of this.#byEdit.get(id)?.keys() ?? []) this.#marks.delete(edit)
    this.#byEdit.delete(id)
  }

  async #sourceOf(id: string, handle: string): Promise<FunctionSource> {
    const target = this.inspections.targetOf(id)
    const typed = this.#byFunction.get(target.id)?.get(handle)
    if (typed) return { source: typed.source, place: typed.place }
    const { source, file, line } = await this.parts.links.sourceOf(target.id, handle)
    const isLoaded = (await this.parts.debug.scriptsOfFile(target.id, file)).length > 0
    return { source, place: isLoaded ? { file, line } : undefined }
  }

  #find({ id, ...slot }: MethodAddress) {
    return this.inspections.targetOf(id).agent.call('inspector.method', { owner: id, ...slot })
  }

  /** Why a method cannot be written is no reason not to edit it, so the refusal waits until it is asked for. */
  async #writerOf(target: string, method: string): Promise<SourceWriter | Error> {
    const earlier = this.#byFunction.get(target)?.get(method)
    if (earlier) return earlier.writer
    return this.#files
      .locate(target, await this.parts.links.sourceOf(target, method))
      .catch((error: Error) => error)
  }

  #writable(id: string, edit: number): { writer: SourceWriter; source: string; listed: Edit } {
    const listed = this.inspections.get(id).edits.find((each) => each.id === edit)
    const typed = this.#byEdit.get(id)?.get(edit)
    if (!listed || !typed)
      throw new WorkbenchError('SourceNotWritableError', 'This is not a method edit that is in force.')
    if (typed.writer instanceof Error) throw typed.writer
    return { writer: typed.writer, source: typed.source, listed }
  }

  #record(id: string, edit: Edit): Edit {
    this.edits.record(id, edit)
    return edit
  }
}
