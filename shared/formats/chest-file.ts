import { z } from 'zod'
import { WorkbenchError } from '../failure'
import { megabytes } from '../snapshot/limits'
import { DamagedSnapshotError, readSnapshot } from '../snapshot/reader'
import { finish, type Steps } from '../snapshot/steps'
import { type FileContents, type FileEntry, type Format, MalformedFileError, places } from './format'
import { parseJson } from './json-reader'
import { formatLimits } from './limits'

const version = 1
const name = z.string().regex(/\S/, 'it is blank')
const markSchema = z.object({ format: z.literal('chest'), version: z.int().positive() })
const headerSchema = z.object({ name, entries: z.int().nonnegative().max(formatLimits.entries) })
const entrySchema = z.object({
  key: name,
  lines: z.int().positive(),
  place: z.enum(places).optional(),
  takenAt: z.number().min(0).max(8.64e15).optional(),
  origin: z.string().max(1000).optional(),
  whileRunning: z.boolean().optional(),
})

interface Line {
  text: string
  number: number
}

/** Our own parser says in which column a line stops being JSON. */
function fault({ text, number }: Line, reason: string): MalformedFileError {
  try {
    finish(parseJson(text))
  } catch (error) {
    if (error instanceof MalformedFileError)
      return new MalformedFileError(error.reason.replace('the file', 'the line'), number, error.column)
    throw error
  }
  return new MalformedFileError(reason, number, 1)
}

function parseLine<Schema extends z.ZodType>(line: Line, schema: Schema, what: string): z.output<Schema> {
  let json: unknown
  try {
    json = JSON.parse(line.text)
  } catch {
    throw fault(line, `expected ${what}`)
  }
  const { data, error } = schema.safeParse(json)
  if (!error) return data
  const [issue] = error.issues
  throw fault(
    line,
    `expected ${what}${issue?.path.length ? ` (${issue.path.join('.')}: ${issue.message})` : ''}`,
  )
}

function* read(text: string): Steps<FileContents> {
  const lines = text.matchAll(/([^\r\n]*)(?:\r*\n|\r|$)/g)
  let number = 0
  function nextLine(): Line | undefined {
    for (let next = lines.next(); !next.done; next = lines.next()) {
      number++
      const line = next.value[1]?.trim()
      if (line) return { text: next.value[1] as string, number }
    }
    return undefined
  }
  function neededLine(): Line {
    const line = nextLine()
    if (!line) throw MalformedFileError.at(text, text.length, 'the file ends too early')
    return line
  }

  const first = neededLine()
  const mark = parseLine(first, markSchema, 'the header of a .chest file')
  if (mark.version > version)
    throw new WorkbenchError(
      'NewerVersionError',
      `it has version ${mark.version}. Update Chest Workbench to open it`,
    )
  const header = parseLine(first, headerSchema, 'the header of a .chest file')
  const entries: FileEntry[] = []
  while (entries.length < header.entries) {
    const { lines: count, ...facts } = parseLine(neededLine(), entrySchema, 'an entry')
    const body: Line[] = []
    while (body.length < count) body.push(neededLine())
    const snapshot = body.map((line) => line.text)
    try {
      yield* readSnapshot(snapshot)
    } catch (error) {
      throw error instanceof DamagedSnapshotError ? fault(body[error.lineIndex] as Line, error.reason) : error
    }
    entries.push({ ...facts, snapshot })
  }
  const extra = nextLine()
  if (extra) throw new MalformedFileError('there are more entries than the header counts', extra.number, 1)
  return { name: header.name, entries }
}

export const chestFile: Format = {
  maxSize: formatLimits.chestFileSize,
  read,
  *write({ name, entries }) {
    const pieces = [`${JSON.stringify({ format: 'chest', version, name, entries: entries.length })}\n`]
    let size = 0
    for (const { key, snapshot, place, takenAt, origin, whileRunning } of entries) {
      const facts = JSON.stringify({ key, lines: snapshot.length, place, takenAt, origin, whileRunning })
      for (const line of [facts, ...snapshot]) {
        pieces.push(`${line}\n`)
        size += Buffer.byteLength(line) + 1
        yield
      }
      if (size > this.maxSize || entries.length > formatLimits.entries)
        throw new WorkbenchError(
          'TooLargeError',
          `A .chest file holds at most ${megabytes(this.maxSize)} and ${formatLimits.entries} entries. Split the chest.`,
        )
    }
    return { pieces, losses: [] }
  },
}
