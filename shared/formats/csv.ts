/** `undefined` and `null` are empty cells. */
export type CsvCell = string | number | bigint | boolean | null | undefined

/** Without it, spreadsheets read UTF-8 as a legacy code page. */
export const csvStart = '\uFEFF'

/** Spreadsheets skip leading space, and take the full-width signs for the plain ones. */
const formulaStart = /^(?:[\t\r\n]|\s*[=+\-@＝＋－＠])/

function csvField(cell: CsvCell): string {
  if (typeof cell !== 'string') return String(cell ?? '')
  const text = formulaStart.test(cell) ? `'${cell}` : cell
  return /[",;\t\r\n]|^\s|\s$/.test(text) ? `"${text.replaceAll('"', '""')}"` : text
}

/** One record of RFC 4180. Text that a spreadsheet would run as a formula gets an apostrophe before it. */
export function csvRecord(cells: readonly CsvCell[]): string {
  // A lone empty field is quoted, since readers skip empty lines.
  return `${cells.map(csvField).join(',') || '""'}\r\n`
}
