/** A misspelt option would be passed over, and data would go to the default folder unnoticed. */
export function checkOptions(call: string, given: unknown, names: string[]): void {
  if (given === undefined) return
  const known = `{ ${names.join(', ')} }`
  if (typeof given !== 'object' || given === null)
    throw new TypeError(`${call} takes its options as an object: ${known}.`)
  const unknown = Object.keys(given).find((name) => !names.includes(name))
  if (unknown !== undefined) throw new TypeError(`${call} has no option '${unknown}'. It has: ${known}.`)
}
