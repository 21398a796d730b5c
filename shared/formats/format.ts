import { WorkbenchError } from '../failure'
import type { Snapshot } from '../snapshot/graph'
import type { Steps } from '../snapshot/steps'

/** Where an imported value stood in its file, so that exporting its chest gives the same file back. */
export const places = ['whole', 'sequence', 'symbolKey'] as const

export interface FileEntry {
  key: string
  snapshot: Snapshot
  place?: (typeof places)[number]
  /** Milliseconds since 1970. */
  takenAt?: number
  origin?: string
  whileRunning?: boolean
}

export interface FileContents {
  name: string
  entries: FileEntry[]
}

export interface Written {
  pieces: string[]
  /** What the format could not carry, one sentence each. */
  losses: string[]
}

export interface ReadOptions {
  /** For a chest or a value that the file does not name. */
  name: string
  /** Read an object as one value, and not as an entry for each of its keys. */
  asOneValue: boolean
}

export interface Format {
  maxSize: number
  read(text: string, options: ReadOptions): Steps<FileContents>
  write(contents: FileContents): Steps<Written>
}

export class MalformedFileError extends WorkbenchError {
  constructor(
    readonly reason: string,
    readonly line: number,
    readonly column: number,
  ) {
    super('MalformedFileError', `line ${line}, column ${column}: ${reason}`, { line, column })
  }

  static at(text: string, offset: number, reason: string): MalformedFileError {
    let line = 1
    let lineStart = 0
    for (let i = 0; i < offset; i++) {
      if (text[i] !== '\n' && (text[i] !== '\r' || text[i + 1] === '\n')) continue
      line++
      lineStart = i + 1
    }
    return new MalformedFileError(reason, line, offset - lineStart + 1)
  }
}
