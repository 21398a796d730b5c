const escapes: Record<string, string> = { '\n': '\\n', '\r': '\\r', '\t': '\\t', '\\': '\\\\', "'": "\\'" }
/** Quotes, control characters, line separators, lone surrogates, and marks that would reorder the line. */
const needsEscape = /['\\\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu

/** A string as a literal that evaluates to it. */
export function quoted(text: string): string {
  const escaped = text.replace(
    needsEscape,
    (character) => escapes[character] ?? `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  )
  return `'${escaped}'`
}

/** The start of a text, never ending inside a surrogate pair. */
export function startOf(text: string, length: number): string {
  return text.slice(0, (text.codePointAt(length - 1) ?? 0) > 0xffff ? length - 1 : length)
}

export function clipped(text: string, length: number): string {
  return text.length > length ? `${startOf(text, length)}…` : text
}

export function isIdentifier(text: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(text)
}

/** Quoted unless it is a plain word or number, so that `'#x'` is told from `#x`. */
export function keyLabel(name: string, length: number): string {
  const shown = clipped(name, length)
  return isIdentifier(shown) || /^\d+$/.test(shown) ? shown : quoted(shown)
}
