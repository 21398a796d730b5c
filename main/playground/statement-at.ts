import { parse } from '@babel/parser'

export interface Range {
  start: number
  end: number
}

function statementsIn(code: string): Range[] | undefined {
  try {
    const { program } = parse(code, {
      sourceType: 'module',
      plugins: ['typescript'],
      errorRecovery: true,
      allowReturnOutsideFunction: true,
    })
    return [...program.directives, ...program.body].map(({ start, end }) => ({
      start: start ?? 0,
      end: end ?? 0,
    }))
  } catch {
    return undefined // Half-written code is the rule in a playground. The caller tries a smaller part.
  }
}

function spanAround(code: string, offset: number, separator: RegExp): Range {
  let start = 0
  for (const match of code.matchAll(separator)) {
    if (match.index >= offset) return { start, end: match.index }
    start = Math.min(match.index + match[0].length, code.length)
  }
  return { start, end: code.length }
}

/**
 * The top-level statement at the cursor, or the one before it. When the whole text does not parse, the
 * paragraph at the cursor is tried, then its line.
 */
export function statementAt(code: string, offset: number): Range | null {
  const line = spanAround(code, offset, /\n/g)
  const paragraph = spanAround(code, offset, /\n[ \t\r]*\n/g)
  for (const { start, end } of [{ start: 0, end: code.length }, paragraph, line]) {
    const statements = statementsIn(code.slice(start, end))
    if (!statements) continue
    const ranges = statements.map((range) => ({ start: range.start + start, end: range.end + start }))
    const before = ranges.findLast((range) => range.start <= offset)
    const onLine = ranges.find((range) => range.start > offset && range.start < line.end)
    return (before && before.end >= line.start ? before : (onLine ?? before)) ?? ranges[0] ?? null
  }
  // Running it shows the syntax error in place.
  return code.slice(paragraph.start, paragraph.end).trim() ? paragraph : null
}
