import { refusal } from '../../../../shared/links/refusal'
import { functionSource, isProxy } from '../../values/intrinsics'
import { functionNameOf } from '../../values/properties'
import { LinkedFunction } from './linked-function'
import type { Callable } from './wrapper'

/** One `LinkedFunction` for each function, found by the function or by its wrapper. */
export class Functions {
  readonly #known = new WeakMap<object, LinkedFunction>()

  originalOf<Value>(value: Value): Value {
    return (this.#known.get(value as object)?.original as Value | undefined) ?? value
  }

  known(callable: unknown): LinkedFunction | undefined {
    return this.#known.get(callable as object)
  }

  of(callable: Callable): LinkedFunction {
    const known = this.#known.get(callable)
    if (known) return known
    checkHasSource(callable)
    const linked = new LinkedFunction(callable)
    this.#known.set(callable, linked).set(linked.wrapper, linked)
    return linked
  }
}

/** A method may be called `class` too. */
export const isClassText = (source: string): boolean => /^class\b(?!\s*\()/.test(source)

function checkHasSource(callable: Callable): void {
  if (isProxy(callable)) throw refusal('This function is a proxy, so it has no source. Use its target')
  const name = functionNameOf(callable) || 'This'
  const source = functionSource(callable)
  if (source.endsWith('{ [native code] }'))
    throw refusal(
      name.startsWith('bound ')
        ? `'${name}' is a bound function, so it has no source. Use the function that it was bound from`
        : `'${name}' is a native function, so it has no source`,
    )
  if (isClassText(source))
    throw refusal(`'${name}' is a class. Its constructor cannot be replaced, but its methods can`)
}
