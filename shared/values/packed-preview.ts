import { type Token, tokenStyles } from './value'

/** A preview as two strings, because an array for each token takes ten times the memory. */
export interface PackedPreview {
  text: string
  /** Two characters for each token: its style and its length. */
  marks: string
}

/** Keeps the marks printable, so that JSON need not escape them. */
const firstMark = 48

export function packPreview(tokens: readonly Token[]): PackedPreview {
  let text = ''
  let marks = ''
  for (const token of tokens) {
    text += token[1]
    marks += String.fromCharCode(firstMark + tokenStyles.indexOf(token[0]), firstMark + token[1].length)
  }
  return { text, marks }
}

export function unpackPreview({ text, marks }: PackedPreview): Token[] {
  const tokens: Token[] = []
  let start = 0
  for (let mark = 0; mark + 1 < marks.length && start < text.length; mark += 2) {
    const end = start + Math.max(0, marks.charCodeAt(mark + 1) - firstMark)
    tokens.push([tokenStyles[marks.charCodeAt(mark) - firstMark] ?? 'plain', text.slice(start, end)])
    start = end
  }
  return tokens
}
