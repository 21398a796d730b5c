import { WorkbenchError } from '../failure'
import { chestFile } from './chest-file'
import type { Format } from './format'
import { parseJson } from './json-reader'
import { writeJson } from './json-writer'
import { notation } from './notation'
import { parseSton } from './ston-reader'
import { writeSton } from './ston-writer'

/** By extension. */
const formats = new Map<string, Format>([
  ['.chest', chestFile],
  [
    '.json',
    notation(function* (text) {
      return [yield* parseJson(text)]
    }, writeJson),
  ],
  ['.ston', notation(parseSton, writeSton)],
])

export function formatOf(fileName: string): Format {
  const format = formats.get(fileName.slice(fileName.lastIndexOf('.')).toLowerCase())
  if (format) return format
  const known = [...formats.keys()].join(', ')
  throw new WorkbenchError('UnknownFormatError', `The name of ${fileName} must end in one of ${known}.`)
}
