import {
  apply,
  defineProperty,
  deleteProperty,
  functionSource,
  getOwnPropertyDescriptor,
  hasOwn,
  isProxy,
} from '../../values/intrinsics'
import { realGlobal } from '../../values/own-session'
import {
  classNameOf,
  classOfPrototype,
  dataValue,
  functionNameOf,
  isBuiltInPrototype,
  ownValue,
  prototypesOf,
} from '../../values/properties'
import { Placeholder } from './stand-ins'

const formatter = 'prepareStackTrace'

/** The `Error` of the object's own context, whose formatter Node asks first. */
function errorClassOf(object: object): object {
  const classes = prototypesOf(object).filter(isBuiltInPrototype).map(classOfPrototype)
  return classes.find((owner) => owner && functionNameOf(owner) === 'Error') ?? mainErrorClass()
}

const mainErrorClass = () => ownValue(realGlobal(), 'Error') as object

function usesNodesFormatter(errorClass: object): boolean {
  const current = ownValue(errorClass, formatter)
  return (
    !hasOwn(errorClass, formatter) ||
    (typeof current === 'function' && functionNameOf(current) === 'ErrorPrepareStackTrace')
  )
}

function readStack(object: object): unknown {
  const descriptor = getOwnPropertyDescriptor(object, 'stack')
  const getter = descriptor?.get
  if (!getter) return descriptor?.value
  // From Node 22 on, the stack is a built-in accessor.
  const isBuiltIn =
    !isProxy(getter) &&
    /^function \(\) \{ \[native code\] \}$/.test(functionSource(getter)) &&
    !functionNameOf(getter)
  return isBuiltIn ? apply(getter, object, []) : new Placeholder('getter')
}

/**
 * V8 formats a stack when it is first read. Where that would run the program's code, a formatter of
 * ours takes the frames and throws, which leaves the stack unformatted for the program.
 */
export function stackOf(object: object): unknown {
  const errorClass = errorClassOf(object)
  const [name, message] = [dataValue(object, 'name'), dataValue(object, 'message')]
  const isPlain = typeof name === 'string' && typeof message === 'string'
  if (isPlain && usesNodesFormatter(errorClass) && usesNodesFormatter(mainErrorClass()))
    return readStack(object)

  const title = typeof name === 'string' ? name : classNameOf(object)
  let text: string | undefined
  function takeFrames(_: unknown, frames: object[]): never {
    text = `${title}${typeof message === 'string' && message ? `: ${message}` : ''}`
    for (const frame of frames) text += `\n    at ${frame}`
    throw undefined
  }
  const original = getOwnPropertyDescriptor(errorClass, formatter)
  if (!defineProperty(errorClass, formatter, { value: takeFrames, configurable: true, writable: true }))
    return new Placeholder('stack')
  try {
    return readStack(object)
  } catch (thrown) {
    if (text === undefined) throw thrown
    return text
  } finally {
    if (original) defineProperty(errorClass, formatter, original)
    else deleteProperty(errorClass, formatter)
  }
}
