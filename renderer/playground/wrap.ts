/** Breaks text into at most `most` lines of at most `columns` characters, at spaces where it can. */
export function wrap(text: string, columns: number, most: number): string[] {
  const piece = new RegExp(`.{1,${columns}}(?: |$)|.{1,${columns}}`, 'gmu')
  const lines = text.slice(0, columns * (most + 1)).match(piece) ?? [text]
  const cut = lines.length > most || text.length > columns * (most + 1)
  const kept = lines.slice(0, most).map((line) => line.trimEnd())
  return cut ? kept.with(-1, `${kept.at(-1)}…`) : kept
}
