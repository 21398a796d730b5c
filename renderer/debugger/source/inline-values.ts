import { debuggerViewLimits } from '../limits'

export interface NamedText {
  name: string
  text: string
}

/** A line without its comments and the text of its strings. */
function codeOf(line: string): string {
  if (/^\s*(\/?\*)/.test(line)) return ''
  return line.slice(0, 500).replace(/(["'])(?:\\.|(?!\1).)*\1|\/\/.*|\/\*.*?\*\//g, ' ')
}

/**
 * What to write at the ends of the lines that have run, by index. A variable stands once: where it was last
 * assigned, or else where it first appears, as a parameter does.
 */
export function inlineValues(lines: string[], variables: NamedText[]): Map<number, string> {
  const firstSeen = new Map<string, number>()
  const assigned = new Map<string, number>()
  for (const [index, line] of lines.entries()) {
    const names =
      /(?<![.$\p{ID_Continue}])([$_\p{ID_Start}][$\p{ID_Continue}]*)(\s*(?:[-+*/%&|^?]{0,2}=(?![=>])|\+\+|--))?/gu
    for (const [, name = '', assignment] of codeOf(line).matchAll(names)) {
      if (!firstSeen.has(name)) firstSeen.set(name, index)
      if (assignment) assigned.set(name, index)
    }
  }
  const { inlineLength } = debuggerViewLimits
  const notes = new Map<number, string>()
  for (const { name, text } of variables) {
    const index = assigned.get(name) ?? firstSeen.get(name)
    if (index === undefined) continue
    const note = `${name} = ${text.length > inlineLength ? `${text.slice(0, inlineLength)}…` : text}`
    notes.set(index, notes.has(index) ? `${notes.get(index)}, ${note}` : note)
  }
  return notes
}
