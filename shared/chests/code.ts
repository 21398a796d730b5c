import { isIdentifier, quoted } from '../values/text'
import { numbered } from './names'
import { type ChestRecord, clipboardId } from './records'

const reservedWords = new Set(
  `arguments await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in Infinity instanceof interface let NaN new null package private
  protected public return static super switch this throw true try typeof undefined var void while with yield`.split(
    /\s+/,
  ),
)

export function codeToRead(chest: Pick<ChestRecord, 'id' | 'name' | 'weak'>, key: string): string {
  if (chest.id === clipboardId) return 'Chest.clipboard.last'
  return `Chest${chest.weak ? '.weak' : ''}.named(${quoted(chest.name)}).at(${quoted(key)})`
}

export function isVariableName(name: string): boolean {
  return isIdentifier(name) && !reservedWords.has(name)
}

/** `before deploy` gives `beforeDeploy`. A reserved word stays one, and needs a suffix. */
export function nameFromKey(key: string): string {
  const [first = 'value', ...others] = key.slice(0, 100).match(/[\p{ID_Continue}$]+/gu) ?? []
  const name = first + others.map((word) => word.replace(/^./u, (letter) => letter.toUpperCase())).join('')
  return /^[\p{ID_Start}$_]/u.test(name) ? name : `value${name}`
}

/** `order` for `order`, `cart.order` or `this.#order`; nothing for other code, or for an index. */
export function keyFromCode(code: string): string | undefined {
  const path = /^(?:[\p{ID_Continue}$#]+(?:\(\))?\??\.)*#?([\p{ID_Start}$_][\p{ID_Continue}$]*)(?:\(\))?;?$/u
  return code.length > 500 ? undefined : path.exec(code.trim())?.[1]
}

/** `order`, or else `order_saved`, `order_saved2`, … */
export function freeVariable(wanted: string, taken: { has(name: string): boolean }): string {
  if (isVariableName(wanted) && !taken.has(wanted)) return wanted
  return taken.has(`${wanted}_saved`) ? numbered(`${wanted}_saved`, 1, taken).name : `${wanted}_saved`
}
