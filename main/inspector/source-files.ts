import { access, constants, readFile } from 'node:fs/promises'
import { structuredPatch } from 'diff'
import writeFileAtomic from 'write-file-atomic'
import type { SourceDifference } from '../../shared/contract/inspector'
import { messageOf, WorkbenchError } from '../../shared/failure'
import type { Debugger } from '../debugger/api'
import type { Parts } from '../parts'

/** Where a function stands in its file, as the program loaded it. */
export interface Origin {
  source: string
  file?: string
  start?: number
  end?: number
  /** Whether a source map led to the file. */
  generated?: boolean
}

interface Replacement {
  start: number
  end: number
  text: string
}

/** A file as it was loaded, and the methods that have been written into it since. */
interface SourceFile {
  path: string
  loaded: string
  written: Replacement[]
}

function refusal(reason: string): WorkbenchError {
  return new WorkbenchError('SourceNotWritableError', `This method cannot be written to its file. ${reason}`)
}

function textWith(loaded: string, replacements: Replacement[]): string {
  return replacements
    .toSorted((left, right) => right.start - left.start)
    .reduce((text, each) => text.slice(0, each.start) + each.text + text.slice(each.end), loaded)
}

async function textOnDisk(path: string): Promise<string> {
  const bytes = await readFile(path).catch((error) => {
    throw refusal(`It cannot be read here: ${messageOf(error)}`)
  })
  const text = bytes.toString()
  if (!Buffer.from(text).equals(bytes))
    throw refusal('It is not UTF-8, and writing it would change other characters.')
  return text
}

/** Writes edited methods into the files that a target loaded. It never overwrites what someone else changed. */
export class SourceFiles {
  readonly #files = new Map<string, Map<string, SourceFile>>()

  constructor(private readonly parts: Parts & { debug: Debugger }) {
    parts.targets.onEnded(({ id }) => void this.#files.delete(id))
  }

  /** Settles, while the target still answers, whether and where a method can be written. */
  async locate(target: string, origin: Origin): Promise<SourceWriter> {
    const { file: name, source, start, end } = origin
    if (name === undefined || start === undefined || end === undefined)
      throw refusal('It does not come from a file.')
    const files = this.#files.get(target) ?? new Map<string, SourceFile>()
    const file = files.get(name) ?? { ...(await this.#loaded(target, name, origin)), written: [] }
    this.#files.set(target, files.set(name, file))
    // Offsets into the loaded script may not count a byte order mark.
    const shift = [0, 1].find((by) => file.loaded.slice(start + by, end + by) === source)
    if (shift === undefined) throw refusal('Its text is not in the file as it was loaded.')
    return new SourceWriter(file, start + shift, end + shift)
  }

  async #loaded(
    target: string,
    file: string,
    { generated }: Origin,
  ): Promise<{ path: string; loaded: string }> {
    const { debug, run } = this.parts
    const script = (await debug.scriptsOfFile(target, file)).at(-1)
    if (!script) throw refusal('It does not come from a file.')
    if (!generated && !script.mapped) {
      const editable = await debug.editableFileOf(target, script.id)
      if ('refusal' in editable) throw refusal(editable.refusal)
      return { path: editable.path, loaded: await sameOnDisk(editable.path, editable.text) }
    }
    if (!generated) throw refusal('Its file is generated, and the source map does not lead to its original.')
    const { text, notice } = await run('debugger.source', { target, file })
    if (notice) throw refusal(notice)
    return { path: file, loaded: await sameOnDisk(file, text) }
  }
}

async function sameOnDisk(path: string, text: string): Promise<string> {
  const onDisk = await textOnDisk(path)
  if (onDisk !== text && onDisk !== `\uFEFF${text}`)
    throw refusal('The file has changed since the program loaded it.')
  return onDisk
}

/** The place of one method in its file. */
export class SourceWriter {
  constructor(
    private readonly file: SourceFile,
    private readonly start: number,
    private readonly end: number,
  ) {}

  async difference(source: string): Promise<SourceDifference> {
    const { before, after } = await this.#change(source)
    const { path } = this.file
    const { hunks } = structuredPatch(path, path, before, after)
    return { path, hunks: hunks.map(({ oldStart, lines }) => ({ firstLine: oldStart, lines })) }
  }

  async write(source: string): Promise<void> {
    const { after, written } = await this.#change(source)
    // An atomic write replaces the file, and so would pass over its being read-only.
    await access(this.file.path, constants.W_OK).catch(() => {
      throw refusal('The file is read-only.')
    })
    await writeFileAtomic(this.file.path, after).catch((error) => {
      throw refusal(messageOf(error))
    })
    this.file.written = written
  }

  async #change(source: string): Promise<{ before: string; after: string; written: Replacement[] }> {
    const { start, end, file } = this
    const before = textWith(file.loaded, file.written)
    if ((await textOnDisk(file.path)) !== before)
      throw refusal('The file has changed since the program loaded it.')
    const others = file.written.filter((each) => each.start !== start)
    if (others.some((each) => each.start < end && start < each.end)) {
      throw refusal('A function around it or inside it has been written already.')
    }
    const text = source.trim().replace(/\r?\n/g, file.loaded.includes('\r\n') ? '\r\n' : '\n')
    const written = [...others, { start, end, text }]
    return { before, after: textWith(file.loaded, written), written }
  }
}
