/**
 * A function's source starts at its first word, but its later lines keep the file's indentation. This is that
 * indentation. It is none where a template literal spans lines, since moving those would change their text.
 */
export function indentOf(source: string): string {
  const lines = source.split('\n').slice(1)
  const indent = /^[ \t]*/.exec(lines.at(-1) ?? '')?.[0] ?? ''
  return !spansLines(source) && lines.every((line) => line.startsWith(indent) || line.trim() === '')
    ? indent
    : ''
}

function spansLines(source: string): boolean {
  return source.split(/\r?\n/).some((line) => line.split('`').length % 2 === 0 || line.endsWith('\\'))
}

export function outdented(source: string, indent: string): string {
  return source.replaceAll(`\n${indent}`, '\n')
}

export function indented(source: string, indent: string): string {
  return spansLines(source) ? source : source.replace(/\n(?=.)/g, `\n${indent}`)
}
