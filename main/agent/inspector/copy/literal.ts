import type { Slice } from '../../../../shared/inspector/jobs'
import {
  dateText,
  dateTime,
  functionSource,
  getPrototypeOf,
  isObject,
  regExpFlags,
  regExpSource,
} from '../../values/intrinsics'
import { itemCountOf } from '../../values/items'
import { kindOf } from '../../values/kinds'
import { privateNamesOf } from '../../values/private-names'
import { classNameOf, dataValue } from '../../values/properties'
import { isIdentifier, quoted } from '../../values/text'
import { bytesOf, typedArrayName } from '../views/bytes'
import type { Work } from '../work'
import { objectsToName } from './named-objects'
import { addressOf, fieldsOf, hasNoData, standsFor } from './parts'
import { keyLiteral, primitiveLiteral } from './primitive-literal'
import { bracketed, inOrder, inQuotes, itemsToWrite, Losses, type Writing, write } from './writing'

const errorClasses = ['EvalError', 'RangeError', 'ReferenceError', 'SyntaxError', 'TypeError', 'URIError']
const functionExpression = /^(async\s+)?(function\b|class\b|\(|[\p{ID_Continue}$]+\s*=>)/u

const stringLiteral = (text: string): Writing => inQuotes(text, quoted)

class LiteralWriter {
  readonly losses = new Losses()
  readonly #ancestors = new Set<object>()
  readonly #names = new Map<object, string>();

  /** Named objects are made empty first and filled afterwards, so that they can refer to each other. */
  *expression(root: unknown, named: Set<object>): Generator<Writing> {
    if (named.size === 0) return yield this.#value(root, 0)
    yield '(() => {'
    for (const object of named) {
      const name = `ref${this.#names.size + 1}`
      yield inOrder(`\n  const ${name} = `, this.#emptied(object))
      this.#names.set(object, name)
    }
    for (const [object, name] of this.#names) yield this.#filling(object, name)
    yield inOrder('\n  return ', this.#value(root, 1), '\n})()')
  }

  #value(given: unknown, depth: number): Writing {
    const value = standsFor(given)
    if (typeof value === 'string') return stringLiteral(value)
    if (!isObject(value)) return primitiveLiteral(value)
    if (!this.#ancestors.has(value)) return this.#names.get(value) ?? this.#within(value, depth)
    this.losses.add('cycles that the program made during the copy are undefined')
    return 'undefined'
  }

  *#within(object: object, depth: number): Generator<Writing> {
    this.#ancestors.add(object)
    yield this.#object(object, depth)
    this.#ancestors.delete(object)
  }

  #object(object: object, depth: number): Writing {
    const kind = kindOf(object)
    if (kind === 'array') return this.#list(object, depth)
    if (kind === 'map') return inOrder('new Map(', this.#list(object, depth), ')')
    if (kind === 'set') return inOrder('new Set(', this.#list(object, depth), ')')
    if (kind === 'error') {
      const fields = bracketed('{}', depth, this.#fields(object, depth + 1))
      return inOrder('Object.assign(', this.#emptied(object), ', ', fields, ')')
    }
    if (kind !== 'object' || addressOf(object)) return this.#emptied(object, depth)
    const fields = bracketed('{}', depth, this.#fields(object, depth + 1, getPrototypeOf(object) === null))
    return inOrder(this.#classComment(object), fields)
  }

  /** A container with nothing in it yet, or the whole of an object that holds no other. */
  #emptied(object: object, depth = 1): Writing {
    const kind = kindOf(object)
    if (kind === 'array') return `new Array(${itemCountOf(object, kind)})`
    if (kind === 'map') return 'new Map()'
    if (kind === 'set') return 'new Set()'
    if (kind === 'regexp') return `/${regExpSource(object)}/${regExpFlags(object)}`
    if (kind === 'date')
      return `new Date(${Number.isNaN(dateTime(object)) ? 'NaN' : quoted(dateText(object))})`
    if (kind === 'arrayBuffer') return inOrder(this.#emptied(bytesOf(object) as object, depth), '.buffer')
    if (kind === 'typedArray') {
      const maker = classNameOf(object) === 'Buffer' ? 'Buffer.from' : `new ${typedArrayName(object)}`
      return inOrder(`${maker}(`, this.#list(object, depth, 16), ')')
    }
    if (kind === 'error') {
      const maker = errorClasses.find((name) => name === classNameOf(object)) ?? 'Error'
      const message = dataValue(object, 'message')
      return inOrder(`new ${maker}(`, stringLiteral(typeof message === 'string' ? message : ''), ')')
    }
    if (typeof object === 'function') return this.#function(object)
    if (hasNoData(object)) this.losses.add('promises and weak collections are empty objects')
    const address = addressOf(object)
    if (address) return `new URL(${quoted(address)})`
    return getPrototypeOf(object) === null ? 'Object.create(null)' : `${this.#classComment(object)}{}`
  }

  #filling(object: object, name: string): Writing {
    const kind = kindOf(object)
    const loop = (variable: string, call: string) =>
      inOrder(`\n  for (const ${variable} of `, this.#list(object, 1), `) ${name}.${call}`)
    if (kind === 'array') return inOrder(`\n  Object.assign(${name}, `, this.#list(object, 1), ')')
    if (kind === 'map') return loop('[key, value]', 'set(key, value)')
    if (kind === 'set') return loop('item', 'add(item)')
    if ((kind !== 'object' && kind !== 'error') || addressOf(object)) return ''
    const fields = bracketed('{}', 1, this.#fields(object, 2))
    return inOrder(`\n  Object.defineProperties(${name}, Object.getOwnPropertyDescriptors(`, fields, '))')
  }

  #function(callable: object): string {
    this.losses.add('functions are copied as source, without their closures')
    const source = functionSource(callable)
    if (source.endsWith('{ [native code] }')) return 'undefined /* a built-in function */'
    return functionExpression.test(source) ? source : `Object.values({ ${source} })[0]`
  }

  #classComment(object: object): string {
    const name = classNameOf(object)
    if (!name || name === 'Object') return ''
    this.losses.add('instances of classes are plain objects')
    return isIdentifier(name) ? `/* ${name} */ ` : ''
  }

  #list(object: object, depth: number, perLine = 1): Writing {
    return bracketed('[]', depth, this.#items(object, depth + 1), perLine)
  }

  *#items(object: object, depth: number): Generator<Writing> {
    const isMap = kindOf(object) === 'map'
    const last = itemCountOf(object, kindOf(object)) - 1
    for (const { index, key, value, unread } of itemsToWrite(object)) {
      // A hole at the end needs a comma of its own.
      if (unread) yield index === last ? '/* hole */,' : '/* hole */'
      else if (isMap) yield inOrder('[', this.#value(key, depth), ', ', this.#value(value, depth), ']')
      else yield this.#value(value, depth)
    }
  }

  *#fields(object: object, depth: number, withoutPrototype = false): Generator<Writing> {
    if (withoutPrototype) yield '__proto__: null'
    for (const { name, value } of fieldsOf(object, this.losses)) {
      yield inOrder(`${keyLiteral(name)}: `, this.#value(value, depth))
    }
    if (privateNamesOf(object).length > 0) this.losses.add('#private fields are left out')
  }
}

/** An expression that evaluates to an equal value, cycles included. */
export function* copyAsLiteral(value: unknown, slice: Slice): Work {
  const writer = new LiteralWriter()
  yield* write(writer.expression(value, yield* objectsToName(value)), slice)
  slice.notes = writer.losses.notes()
}
