import { inspectorLimits } from '../../../../shared/inspector/limits'
import { isArray, isObject, isProxy } from '../../values/intrinsics'
import { keptKeysOf } from '../../values/own-keys'
import { privateNamesOf } from '../../values/private-names'
import { privateSlotsOf, readPrivateOfAll } from '../../values/private-slots'
import { ownProperty } from '../../values/properties'
import { propertyLabel } from '../../values/text'

export interface Column {
  label: string
  name: string
  isPrivate: boolean
}

/** The cell of a record that has no such field. */
export const absent = Symbol('absent')

function isRecord(value: unknown): value is object {
  return isObject(value) && !isProxy(value)
}

function fieldNamesOf(record: object): string[] {
  const most = inspectorLimits.tableColumns
  if (isArray(record)) return Array.from({ length: Math.min(record.length, most) }, (_, index) => `${index}`)
  return keptKeysOf(record, () => false)
    .slice(0, most)
    .filter((name): name is string => {
      const property = ownProperty(record, name)
      return (
        typeof name === 'string' && property?.state === 'data' && (property.enumerable || name === 'message')
      )
    })
}

/** Adds the fields of a record that are not columns yet. */
export function addColumns(columns: Map<string, Column>, record: unknown): void {
  if (!isRecord(record)) return
  const add = (label: string, name: string, isPrivate: boolean) => {
    if (columns.size < inspectorLimits.tableColumns && !columns.has(label))
      columns.set(label, { label, name, isPrivate })
  }
  for (const name of fieldNamesOf(record)) add(propertyLabel(name), name, false)
  for (const { name, kind } of privateNamesOf(record)) if (kind === 'field') add(name, name, true)
}

export function cellOf(record: unknown, { name, isPrivate }: Column): unknown {
  if (!isRecord(record)) return absent
  if (isPrivate) {
    const slot = privateSlotsOf(record).find((each) => each.name === name && each.kind === 'field')
    return slot ? slot.value : absent
  }
  const property = ownProperty(record, name)
  return property?.state === 'data' ? property.value : absent
}

/** One column of many records. Private fields are read together, since each reading compiles a script. */
export function cellsOf(records: unknown[], column: Column): unknown[] {
  const declares = (record: unknown) =>
    isRecord(record) &&
    privateNamesOf(record).some(({ name, kind }) => name === column.name && kind === 'field')
  const together = column.isPrivate && records.every(declares)
  return (
    (together && readPrivateOfAll(records as object[], column.name)) ||
    records.map((record) => cellOf(record, column))
  )
}
