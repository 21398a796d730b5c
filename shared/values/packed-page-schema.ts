import { z } from 'zod'
import { valueLimits } from './limits'
import { type PackedPage, rowFlags } from './packed-page'
import { unpackPreview } from './packed-preview'
import { countSchema, mostTokens, slotKeySchema, tagsSchema, targetIdSchema } from './schemas'
import { type Page, type Row, rowRoles, type SlotKey, type Value, valueKinds } from './value'

// Rows are checked by hand as they are unpacked: as a schema of tuples, it took half of a page's time.

function refuse(what: string): never {
  throw new TypeError(`Not ${what}`)
}

const textOf = (text: unknown, longest: number = valueLimits.textLength): string =>
  typeof text === 'string' && text.length <= longest ? text : refuse('a short text')
const countOf = (count: unknown): number =>
  Number.isSafeInteger(count) && (count as number) >= 0 ? (count as number) : refuse('a count')
const partsOf = (packed: unknown): unknown[] => (Array.isArray(packed) ? packed : refuse('a list'))

function unpackValue(target: string, packed: unknown): Value {
  const parts = partsOf(packed)
  const value: Value = {
    target,
    handle: textOf(parts[0]),
    kind: valueKinds[countOf(parts[1])] ?? refuse('a kind of value'),
    preview: unpackPreview({ text: textOf(parts[2]), marks: textOf(parts[3], mostTokens * 2) }),
    expandable: parts[4] === 1,
  }
  if (parts[5] !== 0) value.identity = countOf(parts[5])
  if (parts[6] !== 0) value.tags = tagsSchema.parse(parts[6])
  return value
}

function unpackSlot(packed: unknown): SlotKey {
  if (typeof packed === 'number') return { kind: 'item', index: countOf(packed) }
  return typeof packed === 'string' ? { kind: 'property', name: textOf(packed) } : slotKeySchema.parse(packed)
}

function unpackRow(target: string, packed: unknown): Row {
  const parts = partsOf(packed)
  const row: Row = {
    slot: unpackSlot(parts[0]),
    name: parts[1] === 0 ? `${parts[0]}` : textOf(parts[1]),
    role: rowRoles[countOf(parts[2])] ?? refuse('a role'),
  }
  if (countOf(parts[3]) & rowFlags.nonEnumerable) row.nonEnumerable = true
  if (countOf(parts[3]) & rowFlags.readOnly) row.readOnly = true
  if (parts[4] !== 0) row.value = unpackValue(target, parts[4])
  if (parts[5] !== 0) row.key = unpackValue(target, parts[5])
  if (parts[6] !== 0) row.inheritedFrom = textOf(parts[6])
  return row
}

export const packedPageSchema: z.ZodType<Page, PackedPage> = z
  .object({
    target: targetIdSchema,
    total: countSchema,
    items: countSchema,
    rows: z.custom<PackedPage['rows']>((rows) => Array.isArray(rows) && rows.length <= valueLimits.pageRows),
  })
  .transform(({ target, total, items, rows }, context) => {
    try {
      return { total, items, rows: rows.map((row) => unpackRow(target, row)) }
    } catch (error) {
      context.addIssue({ code: 'custom', path: ['rows'], message: (error as Error).message })
      return z.NEVER
    }
  })
