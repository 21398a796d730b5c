/** A name before `=`, `??=` or the like. */
const assignment =
  /(?<![.#$\p{ID_Continue}])(?:(const|let|var)\s+)?([$\p{ID_Continue}]+)\s*(?:\?\?|\|\||&&)?=(?![=>])/gu
/** A pattern before `=`, as in `[a, b] = [b, a]` and `({ a } = b)`. */
const destructuring = /[;(\n]\s*([[{][^=;\n]{1,200}[\]}])\s*=(?![=>])/g

/** Those of the names that a script seems to assign to after declaring them. One too many only costs a look. */
export function assignedAmong(names: string[], text: string): string[] {
  const assigned = new Set<string | undefined>()
  for (const [, declaring, name] of text.matchAll(assignment)) if (!declaring) assigned.add(name)
  for (const [, pattern = ''] of text.matchAll(destructuring))
    for (const name of pattern.split(/[^$\p{ID_Continue}]+/u)) assigned.add(name)
  return names.filter((name) => assigned.has(name))
}
