/**
 * JSON that also holds `undefined`, holes, NaN, the infinities and BigInts. Each is a string of this mark, a letter
 * for its type, and its text. A real string that starts with the mark is written in that way too.
 */
const mark = '\0'

export const exactHole = `${mark}h`

/** What to write for a primitive that JSON would not give back, if this is one. */
export function exactTextOf(value: unknown): string | undefined {
  if (value === undefined) return `${mark}u`
  if (typeof value === 'bigint') return `${mark}b${value}`
  if (typeof value === 'number' && !Number.isFinite(value)) return `${mark}n${value}`
  return typeof value === 'string' && value[0] === mark ? `${mark}s${value}` : undefined
}

function primitiveIn(marked: string): unknown {
  const [type, text] = [marked[1], marked.slice(2)]
  return type === 'b' ? BigInt(text) : type === 'n' ? Number(text) : type === 's' ? text : undefined
}

/** It walks with a list, since a reviver would overflow the stack on a deep value. */
export function parseExactJson(text: string): unknown {
  const root: Record<string, unknown> = { value: JSON.parse(text) }
  const open = text.includes('"\\u0000') ? [root] : []
  for (let holder = open.pop(); holder; holder = open.pop()) {
    for (const [key, value] of Object.entries(holder)) {
      if (typeof value === 'object' && value !== null) open.push(value as Record<string, unknown>)
      else if (value === exactHole) delete holder[key]
      else if (typeof value === 'string' && value[0] === mark) holder[key] = primitiveIn(value)
    }
  }
  return root.value
}
