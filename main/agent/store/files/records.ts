import { WorkbenchError } from '../../../../shared/failure'
import type { Snapshot } from '../../../../shared/snapshot/graph'

/** One line of a stored file: some facts and, often, a snapshot. */
export interface FileRecord {
  facts: unknown
  snapshot: Snapshot
}

let zlib: typeof import('node:zlib') | undefined

/** `zlib` and `crypto` are loaded on first use, since they would slow down every attach. */
function checksumOf(data: string | Uint8Array): string {
  zlib ??= process.getBuiltinModule('node:zlib')
  return zlib.crc32(data).toString(16).padStart(8, '0')
}

/** A checksum, the facts, and the snapshot's lines, between tabs. */
export function recordLine(facts: unknown, snapshot: Snapshot = []): string {
  // In JSON these can only be white space, so nothing is changed.
  const body = [JSON.stringify(facts), ...snapshot.map((line) => line.replace(/[\t\r\n]/g, ' '))].join('\t')
  return `${checksumOf(body)}\t${body}\n`
}

function parseRecord(line: Buffer): FileRecord | undefined {
  const body = line.subarray(9)
  if (body.length === 0 || line.toString('latin1', 0, 8) !== checksumOf(body)) return undefined
  const [facts = '', ...snapshot] = body.toString().split('\t')
  try {
    return { facts: JSON.parse(facts), snapshot }
  } catch {
    return undefined
  }
}

/** Every line after the header, with the offset at which it ends. A torn or damaged one has no `record`. */
export function* recordsIn(bytes: Buffer): Generator<{ record: FileRecord | undefined; end: number }> {
  for (let start = bytes.indexOf('\n') + 1; start > 0 && start < bytes.length; ) {
    const lineEnd = bytes.indexOf('\n', start)
    if (lineEnd < 0) return yield { record: undefined, end: bytes.length }
    yield { record: parseRecord(bytes.subarray(start, lineEnd)), end: lineEnd + 1 }
    start = lineEnd + 1
  }
}

const version = 1

export function headerLine(format: string, details: object = {}): string {
  return `${JSON.stringify({ format, version, ...details })}\n`
}

/** The header's fields; `undefined` when it is damaged. Throws `NewerVersionError`. */
export function headerIn(bytes: Buffer, format: string, path: string): Record<string, unknown> | undefined {
  const lineEnd = bytes.indexOf('\n')
  let header: Record<string, unknown>
  try {
    header = Object(JSON.parse(bytes.toString('utf8', 0, lineEnd < 0 ? bytes.length : lineEnd)))
  } catch {
    return undefined
  }
  if (typeof header.version === 'number' && header.version > version) {
    const message = `${path} was written by a newer version of Chest Workbench. It is left as it is.`
    throw new WorkbenchError('NewerVersionError', message)
  }
  return lineEnd >= 0 && header.format === format && header.version === version ? header : undefined
}
