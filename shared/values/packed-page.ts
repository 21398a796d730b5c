import { packPreview } from './packed-preview'
import { type ChestTag, type Page, type Row, rowRoles, type SlotKey, type Value, valueKinds } from './value'

export const rowFlags = { nonEnumerable: 1, readOnly: 2 } as const

/** 0 stands for what is missing. */
type PackedValue = [
  handle: string,
  kind: number,
  text: string,
  marks: string,
  expandable: 0 | 1,
  identity: number,
  tags: ChestTag[] | 0,
]

/** An item's slot is its index, and a property's its name. A row's name is left out when it is the same. */
type PackedRow = [
  slot: number | string | SlotKey,
  name: string | 0,
  role: number,
  flags: number,
  value: PackedValue | 0,
  key: PackedValue | 0,
  inheritedFrom: string | 0,
]

/** A page as it leaves a target. Spelled out as objects, sending and checking it took longer than making it. */
export interface PackedPage {
  target: string
  total: number
  items: number
  rows: PackedRow[]
}

function packValue(value: Value | undefined): PackedValue | 0 {
  if (!value) return 0
  const { text, marks } = packPreview(value.preview)
  const kind = valueKinds.indexOf(value.kind)
  return [value.handle, kind, text, marks, value.expandable ? 1 : 0, value.identity ?? 0, value.tags ?? 0]
}

function packRow({ slot, name, role, nonEnumerable, readOnly, value, key, inheritedFrom }: Row): PackedRow {
  const short = slot.kind === 'item' ? slot.index : slot.kind === 'property' ? slot.name : undefined
  return [
    short ?? slot,
    short !== undefined && name === `${short}` ? 0 : name,
    rowRoles.indexOf(role),
    (nonEnumerable ? rowFlags.nonEnumerable : 0) | (readOnly ? rowFlags.readOnly : 0),
    packValue(value),
    packValue(key),
    inheritedFrom ?? 0,
  ]
}

export function packPage(target: string, { total, items, rows }: Page): PackedPage {
  return { target, total, items, rows: rows.map(packRow) }
}
