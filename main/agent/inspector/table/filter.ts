import { types } from 'node:util'
import { WorkbenchError } from '../../../../shared/failure'
import { textPattern } from '../text-match'
import { cellText, compareKeys, sortKeyOf } from './cell-order'
import { absent, type Column } from './columns'

/** With no column, any cell of a record may pass the test. */
export interface Condition {
  column?: Column
  test(cell: unknown): boolean
}

const operand = String.raw`"[^"]*"|'[^']*'|[^\s"']\S*`
const term = new RegExp(String.raw`([^\s<>=!:]+)\s*(<=|>=|!==?|={1,3}|<|>|:)\s*(${operand})|${operand}`, 'g')

const orderTests: Record<string, (order: number) => boolean> = {
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
}

function unquoted(text: string): string {
  return /^(["']).*\1$/.test(text) ? text.slice(1, -1) : text
}

function containing(text: string): Condition['test'] {
  const pattern = textPattern(unquoted(text))
  return (cell) => pattern.test(cellText(cell))
}

function comparing(operator: string, written: string): Condition['test'] {
  const text = unquoted(written)
  const number = text.trim() === '' ? Number.NaN : Number(text)
  const time = Date.parse(text)
  const orderTest = orderTests[operator]
  if (!orderTest) {
    const equals = (cell: unknown) => cell === number || (cell !== absent && cellText(cell) === text)
    return operator.startsWith('!') ? (cell) => !equals(cell) : equals
  }
  return (cell) => {
    const key = sortKeyOf(cell)
    const bound = typeof key === 'string' ? text : types.isDate(cell) ? time : number
    return key !== undefined && !Number.isNaN(bound) && orderTest(compareKeys(key, bound))
  }
}

/** Reads `lamp price > 20 status: open`. A record must meet every condition. None of it is code. */
export function parseFilter(filter: string, columns: Map<string, Column>): Condition[] {
  return [...filter.matchAll(term)].map(([whole, label, operator, value = '']) => {
    const column = label === undefined ? undefined : columns.get(label)
    if (column && operator)
      return { column, test: operator === ':' ? containing(value) : comparing(operator, value) }
    // A colon is as likely to be part of a time or an address.
    if (label === undefined || operator === ':' || /^["']/.test(whole)) return { test: containing(whole) }
    throw new WorkbenchError(
      'FilterError',
      `There is no column “${label}”. To look for this text, put it in quotes.`,
    )
  })
}
