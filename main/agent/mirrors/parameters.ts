/** Comments, strings, a regular expression where one can stand, an arrow, or any one character. */
const token =
  /\/\/.*|\/\*[\s\S]*?\*\/|(["'`])(?:\\[\s\S]|(?!\1)[^\\])*\1|(?<=[=(,:?]\s*)\/(?:\\.|\[(?:\\.|[^\]\\])*\]|[^/\\\n])+\/|=>|[\s\S]/g

/** A function's parameters as they are written, without their defaults: `a`, `{ b, c }`, `...rest`. */
export function parametersIn(source: string): string[] {
  const parameters: string[] = []
  let text = ''
  let depth = 0
  let started = false
  let inDefault = false
  for (const [piece] of source.matchAll(token)) {
    if (piece.startsWith('//') || piece.startsWith('/*')) continue
    if (depth === 0 && !started) {
      if (piece === '=>') return [text.trim().replace(/^async\s+/, '')]
      if (piece === '(') {
        started = true
        text = ''
        continue
      }
    } else if (depth === 0 && (piece === ',' || piece === ')')) {
      if (text.trim()) parameters.push(text.trim().replace(/\s+/g, ' '))
      if (piece === ')') break
      text = ''
      inDefault = false
      continue
    }
    if ('([{'.includes(piece)) depth++
    else if (')]}'.includes(piece)) depth--
    inDefault ||= started && depth === 0 && piece === '='
    if (!inDefault) text += piece
  }
  return parameters
}
