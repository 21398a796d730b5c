const path = /(?:[$_\p{ID_Start}][$\p{ID_Continue}]*)(?:(?:[?!]?\.#?[$\p{ID_Continue}]+)|\[[$\w]+\])*$/u

/** The chain of names that ends with the one at an index of a line: `order.lines[0].price`. */
export function expressionAt(line: string, index: number): { code: string; start: number } | undefined {
  const rest = /^[$\p{ID_Continue}]+/u.exec(line.slice(index, index + 200))?.[0]
  if (rest === undefined) return undefined
  const end = index + rest.length
  const code = path.exec(line.slice(Math.max(0, end - 300), end))?.[0]
  if (code === undefined) return undefined
  const start = end - code.length
  // A member of what a call returned is not the variable of the same name.
  const isMember = line[start - 1] === '.' && line[start - 2] !== '.'
  return isMember || line[start - 1] === '#' ? undefined : { code, start }
}
