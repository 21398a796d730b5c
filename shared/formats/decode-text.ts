import { WorkbenchError } from '../failure'
import { MalformedFileError } from './format'

type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be'

/** Each of our formats starts with an ASCII character, so zero bytes give away UTF-16 that has no mark. */
function encodingOf([a, b, c, d]: Uint8Array): Encoding {
  const mark = (a === 0xff && b === 0xfe) || (a !== 0 && b === 0)
  if ((a === 0 && b === 0) || (mark && c === 0 && d === 0))
    throw new WorkbenchError('EncodingError', 'it is UTF-32 or is not text. Save it as UTF-8')
  if (mark) return 'utf-16le'
  return (a === 0xfe && b === 0xff) || a === 0 ? 'utf-16be' : 'utf-8'
}

/** The text of a file in UTF-8 or UTF-16, without byte-order marks. No code page is guessed. */
export function decodeText(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes)
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes).replace(/^\uFEFF+/, '')
  } catch {
    const text = new TextDecoder(encoding).decode(bytes)
    const reason = `this is not valid ${encoding.toUpperCase()}. Save the file as UTF-8`
    throw MalformedFileError.at(text, text.indexOf('\uFFFD'), reason)
  }
}
