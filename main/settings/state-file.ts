import { mkdir, readFile, rename } from 'node:fs/promises'
import { dirname } from 'node:path'
import writeFileAtomic from 'write-file-atomic'
import { z } from 'zod'
import type { Problem } from '../../shared/contract/settings'
import { messageOf } from '../../shared/failure'
import { stateWriteDelay } from './limits'

export interface StateFileOptions<State> {
  path: string
  /** The format's version. The schema must also accept what every earlier version wrote. */
  version: number
  schema: z.ZodType<State>
  initial: State
  report(problem: Problem): void
}

export interface StateFile<State> {
  current(): State
  /** Takes effect at once, and reaches the disk shortly after. */
  set(state: State): void
  /** Writes what is pending. Call it on closing. A failure is reported, not thrown. */
  flush(): Promise<void>
}

const envelopeSchema = z.object({ version: z.number().int().positive(), state: z.unknown().optional() })

/** A small piece of state in a versioned JSON file. A file that cannot be understood is never overwritten. */
export async function openStateFile<State>(options: StateFileOptions<State>): Promise<StateFile<State>> {
  const { path, version, report } = options
  const found = await load(options)
  let state = found.state
  let pending = false
  let timer: NodeJS.Timeout | undefined
  let writing = Promise.resolve()

  async function write(): Promise<void> {
    if (!pending) return
    pending = false
    try {
      await mkdir(dirname(path), { recursive: true, mode: 0o700 })
      await writeFileAtomic(path, `${JSON.stringify({ version, state }, null, 2)}\n`, { mode: 0o600 })
    } catch (error) {
      pending = true
      report({ message: `Could not save ${path}: ${messageOf(error)}` })
    }
  }

  function flush(): Promise<void> {
    clearTimeout(timer)
    timer = undefined
    writing = writing.then(write)
    return writing
  }

  return {
    current: () => state,
    set(next) {
      state = next
      if (!found.writable) return
      pending = true
      timer ??= setTimeout(flush, stateWriteDelay)
    },
    flush,
  }
}

async function load<State>(options: StateFileOptions<State>): Promise<{ state: State; writable: boolean }> {
  const { path, version, schema, initial, report } = options
  const leaveAlone = (reason: string) => {
    report({ message: `${path} ${reason}. It is left as it is, and changes to it will not be saved.` })
    return { state: initial, writable: false }
  }

  let text: string
  try {
    text = await readFile(path, 'utf8')
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return { state: initial, writable: true }
    return leaveAlone(`cannot be read (${messageOf(error)})`)
  }

  try {
    const envelope = envelopeSchema.parse(JSON.parse(text.replace(/^\uFEFF/, '')))
    if (envelope.version > version) return leaveAlone('was written by a newer version of Chest Workbench')
    return { state: schema.parse(envelope.state), writable: true }
  } catch (error) {
    const damage = `is damaged (${error instanceof z.ZodError ? z.prettifyError(error) : messageOf(error)})`
    const aside = `${path}.damaged-${Date.now()}`
    try {
      await rename(path, aside)
    } catch (renameError) {
      return leaveAlone(`${damage} and cannot be moved (${messageOf(renameError)})`)
    }
    report({ message: `${path} ${damage}. It was set aside as ${aside}.` })
    return { state: initial, writable: true }
  }
}
