import { types } from 'node:util'
import { controls } from '../../../../shared/links/outline'
import { refusal } from '../../../../shared/links/refusal'
import { type Reification, reificationsOf } from '../../../../shared/links/reifications'
import { apply, isObject, promiseThen } from '../../values/intrinsics'
import type { MetaLink, MetaLinkOptions } from '../meta-link'
import type { Behaviour } from './behaviour'
import type { Hit } from './hit'
import { parameterNamesOf } from './parameter-names'
import { type Reifier, reifiers, type Setting } from './reifiers'

type Callable = (...given: unknown[]) => unknown
type Invoker = (callable: Callable, receiver: unknown, hit: Hit) => unknown

/** The common numbers of arguments are spelled out, since building a list would double the cost of a hit. */
export function invokerOf(list: readonly Reifier[]): Invoker {
  const [first, second] = list as [Reifier, Reifier]
  if (list.length === 0) return (callable, receiver) => apply(callable, receiver, [])
  if (list.length === 1) return (callable, receiver, hit) => apply(callable, receiver, [first(hit)])
  if (list.length === 2)
    return (callable, receiver, hit) => apply(callable, receiver, [first(hit), second(hit)])
  return (callable, receiver, hit) =>
    apply(
      callable,
      receiver,
      list.map((reify) => reify(hit)),
    )
}

function packed(names: readonly string[], list: Reifier[], options: MetaLinkOptions): Reifier[] {
  if (options.argsAsArray) return [(hit) => list.map((reify) => reify(hit))]
  if (options.argsAsDictionary)
    return [(hit) => Object.fromEntries(list.map((reify, index) => [names[index], reify(hit)]))]
  return list
}

function methodOf(metaObject: unknown, selector: MetaLink['selector']): Callable {
  const found =
    selector === undefined ? metaObject : (metaObject as Record<PropertyKey, unknown> | undefined)?.[selector]
  if (typeof found === 'function') return found as Callable
  throw refusal(
    selector === undefined
      ? 'The meta-object is not a function, so the link needs a selector: the name of the method to call on it'
      : `The meta-object has no method '${String(selector)}'`,
  )
}

/** Checks a link against one node, and binds it to that node. It throws before anything has changed. */
export function behaviourOf(
  link: MetaLink,
  options: Required<MetaLinkOptions>,
  setting: Setting,
  onRejection: (error: unknown) => void,
): Behaviour {
  const { kind, control } = setting
  if (!controls.includes(control))
    throw refusal(`There is no control '${String(control)}'. It is one of: ${controls.join(', ')}`)
  const available = reificationsOf(kind, control)
  const uses = new Set<Reification>()

  function reifiersOf(names: readonly string[], role: string): Reifier[] {
    if (!Array.isArray(names)) throw refusal(`${role} must be an array of the names of reifications`)
    return names.map((name: Reification) => {
      if (!available.includes(name)) {
        const fault = Object.hasOwn(reifiers, name)
          ? `is not available ${control === 'instead' ? 'instead of' : control} this ${kind}`
          : 'is not a reification'
        throw refusal(`'${String(name)}' in ${role} ${fault}. Available: ${available.join(', ')}`)
      }
      uses.add(name)
      return reifiers[name](setting)
    })
  }

  const invoke = invokerOf(packed(link.arguments, reifiersOf(link.arguments, 'arguments'), options))

  /** Nobody awaits an async meta-object, and its rejection would end the program. */
  const watched: Invoker = (callable, receiver, hit) => {
    const result = invoke(callable, receiver, hit)
    if (control !== 'instead' && types.isAsyncFunction(callable) && types.isPromise(result))
      promiseThen(result, () => {}, onRejection)
    return result
  }

  function bindMetaObject(metaObject: MetaLink['metaObject']): Reifier {
    const { selector } = link
    if (typeof metaObject === 'string') {
      const [reify] = reifiersOf([metaObject], 'metaObject') as [Reifier]
      if (metaObject === 'node' || metaObject === 'link' || metaObject === 'entity')
        methodOf(setting[metaObject], selector)
      else if (selector === undefined && !['proceed', 'value', 'newValue', 'oldValue'].includes(metaObject))
        methodOf(undefined, undefined)
      return (hit) => {
        const receiver = reify(hit)
        return watched(methodOf(receiver, selector), selector === undefined ? undefined : receiver, hit)
      }
    }
    if (!isObject(metaObject))
      throw refusal('A link needs a metaObject: an object, a function, or the name of a reification')
    const callable = methodOf(metaObject, selector)
    const receiver = selector === undefined ? undefined : metaObject
    const call = types.isAsyncFunction(callable) ? watched : invoke
    return (hit) => call(callable, receiver, hit)
  }

  function bindCondition(condition: MetaLink['condition']): Reifier {
    if (condition === undefined) return () => true
    if (typeof condition !== 'function') throw refusal('The condition must be a function')
    const names = link.conditionArguments ?? parameterNamesOf(condition)
    if (!names)
      throw refusal(
        "The condition's parameters are not plain names. List its reifications in conditionArguments",
      )
    const call = invokerOf(
      reifiersOf(names, link.conditionArguments ? 'conditionArguments' : "the condition's parameters"),
    )
    return (hit) => call(condition, undefined, hit)
  }

  /** What is read at every hit may ask for anything, so the node is compiled to give it. */
  function following<Source>(read: () => Source, bind: (source: Source) => Reifier): Reifier {
    let source = read()
    let bound = bind(source)
    for (const name of available) if (name !== 'value' || kind === 'read' || kind === 'return') uses.add(name)
    return (hit) => {
      const current = read()
      if (current !== source) {
        bound = bind(current)
        source = current
      }
      return bound(hit)
    }
  }

  const run = options.inlineMetaObject
    ? bindMetaObject(link.metaObject)
    : following(() => link.metaObject, bindMetaObject)
  const inlineTest =
    options.inlineCondition && link.condition !== undefined ? bindCondition(link.condition) : undefined
  const test = options.inlineCondition ? inlineTest : following(() => link.condition, bindCondition)
  return { control, run, test, uses, expressions: {}, metalevel: options.metalevel }
}
