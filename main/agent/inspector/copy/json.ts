import { exactHole, exactTextOf } from '../../../../shared/inspector/exact-json'
import type { Slice } from '../../../../shared/inspector/jobs'
import { dateText, dateTime, isObject, regExpFlags, regExpSource, symbolText } from '../../values/intrinsics'
import { kindOf } from '../../values/kinds'
import { privateNamesOf } from '../../values/private-names'
import { dataValue } from '../../values/properties'
import { bytesOf } from '../views/bytes'
import type { Work } from '../work'
import { addressOf, fieldsOf, hasNoData, standsFor } from './parts'
import { bracketed, inOrder, inQuotes, itemsToWrite, Losses, type Writing, write } from './writing'

const { stringify } = JSON

function jsonString(text: string): Writing {
  return inQuotes(text, stringify)
}

class JsonWriter {
  readonly losses = new Losses()
  readonly #ancestors = new Set<object>()

  constructor(private readonly isExact: boolean) {}

  value(given: unknown, depth: number): Writing {
    const value = standsFor(given)
    const exact = this.isExact ? exactTextOf(value) : undefined
    if (exact !== undefined) return jsonString(exact)
    if (typeof value === 'string') return jsonString(value)
    if (typeof value === 'number' && Number.isFinite(value)) return Object.is(value, -0) ? '-0' : `${value}`
    if (typeof value === 'boolean' || value === null) return `${value}`
    if (value === undefined || kindOf(value) === 'function' || kindOf(value) === 'class') {
      this.losses.add('undefined, holes and functions are null')
      return 'null'
    }
    if (!isObject(value)) {
      this.losses.add('NaN, Infinity, BigInts and symbols are strings')
      return jsonString(typeof value === 'symbol' ? symbolText(value) : `${value}`)
    }
    if (!this.#ancestors.has(value)) return this.#within(value, depth)
    this.losses.add('cycles are "[Circular]"')
    return '"[Circular]"'
  }

  *#within(object: object, depth: number): Generator<Writing> {
    this.#ancestors.add(object)
    yield this.#object(object, depth)
    this.#ancestors.delete(object)
  }

  #object(object: object, depth: number): Writing {
    switch (kindOf(object)) {
      case 'array':
      case 'set':
        return bracketed('[]', depth, this.#items(object, depth + 1))
      case 'typedArray':
        return bracketed('[]', depth, this.#items(object, depth + 1), 16)
      case 'arrayBuffer':
        return this.#object(bytesOf(object) as object, depth)
      case 'map':
        return this.#map(object, depth)
      case 'date':
        return Number.isNaN(dateTime(object)) ? 'null' : jsonString(dateText(object))
      case 'regexp':
        return jsonString(`/${regExpSource(object)}/${regExpFlags(object)}`)
      default: {
        if (hasNoData(object)) this.losses.add('promises and weak collections are empty objects')
        const address = addressOf(object)
        return address ? jsonString(address) : bracketed('{}', depth, this.#fields(object, depth + 1))
      }
    }
  }

  *#items(object: object, depth: number): Generator<Writing> {
    for (const { value, unread } of itemsToWrite(object))
      yield unread && this.isExact ? jsonString(exactHole) : this.value(value, depth)
  }

  /** An object where every key is a string, else a list of pairs. */
  *#map(map: object, depth: number): Generator<Writing> {
    let named = true
    for (const { key } of itemsToWrite(map)) {
      named = typeof key === 'string'
      if (!named) break
      yield ''
    }
    yield bracketed(named ? '{}' : '[]', depth, this.#entries(map, named, depth + 1))
  }

  *#entries(map: object, named: boolean, depth: number): Generator<Writing> {
    for (const { key, value } of itemsToWrite(map)) {
      if (!named) yield inOrder('[', this.value(key, depth), ', ', this.value(value, depth), ']')
      else if (typeof key === 'string') yield inOrder(jsonString(key), ': ', this.value(value, depth))
    }
  }

  *#fields(object: object, depth: number): Generator<Writing> {
    if (privateNamesOf(object).length > 0) this.losses.add('#private fields are left out')
    const isError = kindOf(object) === 'error'
    for (const name of isError ? ['name', 'message'] : []) {
      yield inOrder(`"${name}": `, this.value(dataValue(object, name), depth))
    }
    for (const { name, value } of fieldsOf(object, this.losses)) {
      if (isError && (name === 'name' || name === 'message')) continue
      if (typeof name === 'symbol' || (value === undefined && !this.isExact) || typeof value === 'function') {
        this.losses.add('undefined fields, functions and symbol keys are left out')
      } else yield inOrder(jsonString(name), ': ', this.value(value, depth))
    }
  }
}

/** Unlike `JSON.stringify`, it runs no `toJSON` and no getter, and fails on no value. */
export function* copyAsJson(value: unknown, slice: Slice, isExact = false): Work {
  const writer = new JsonWriter(isExact)
  yield* write(writer.value(value, 0), slice)
  slice.notes = writer.losses.notes()
}
