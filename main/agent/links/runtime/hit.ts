import { apply } from '../../values/intrinsics'
import type { Callable } from '../methods/wrapper'
import { fire, fireInstead } from './firing'
import type { Site } from './site'

const { construct } = Reflect

/** Gives a variable's value by its name, an expression's by its key, and with no key the variables' names. */
export type Scope = (key?: string) => unknown
type Original = (hit: Hit) => unknown

/** One execution of one node. Instrumented code fills in its fields and calls its methods. */
export class Hit {
  receiver: unknown = undefined
  key: unknown = undefined
  callee: unknown = undefined
  arguments: unknown[] | undefined = undefined
  value: unknown = undefined
  oldValue: unknown = undefined
  newValue: unknown = undefined
  /** What `x++` gives. */
  result: unknown = undefined
  proceed: ((...given: unknown[]) => unknown) | undefined = undefined
  originalValue: (() => unknown) | undefined = undefined
  /** What a link supplied for `new`, which would drop a primitive. */
  private supplied: { value: unknown } | undefined = undefined

  constructor(
    readonly site: Site,
    /** The node's `this`. */
    readonly object: unknown,
    /** The `this` of the method, which differs inside a nested function. */
    readonly owner: unknown,
    readonly scope: Scope | undefined,
  ) {}

  /** Says whether a link may take the node's place. */
  begin(): boolean {
    fire(this.site.before, this)
    return this.site.instead.length > 0
  }

  /** Links that ask for the value wait until `read` has it, so that it is computed only once. */
  beginRead(): boolean {
    fire(this.site.beforeValue, this)
    return this.site.instead.length > 0
  }

  read(value: unknown): unknown {
    this.value = value
    fire(this.site.withValue, this)
    return this.after(value)
  }

  beginCall(given: unknown[]): unknown[] {
    this.arguments = given
    fire(this.site.before, this)
    return given
  }

  after(result?: unknown): unknown {
    const value = this.supplied === undefined ? result : this.supplied.value
    this.value = value
    fire(this.site.after, this)
    return value
  }

  /** The value of a declaration or of a destructuring, which is bound whatever the links do. */
  bind(value: unknown): unknown {
    this.newValue = value
    if (this.begin()) this.newValue = this.replace(() => this.newValue)
    return this.newValue
  }

  /** Reads the value that an assignment replaces, if a link asks for it. */
  peek(read: Original): void {
    if (!this.site.wantsOldValue) return
    try {
      this.oldValue = read(this)
    } catch {
      // There is no old value, as of an undeclared global. The assignment itself throws what is to be thrown.
    }
  }

  /** Runs the `instead` links, the latest outermost, around the original. */
  replace(original: Original): unknown {
    const links = this.site.instead
    const from = (index: number): unknown => {
      const attachment = links[index]
      return attachment ? fireInstead(attachment, this, () => from(index - 1)) : original(this)
    }
    return from(links.length - 1)
  }

  /** What `proceed` was given. */
  override(given: unknown[]): void {
    if (this.arguments) this.arguments = given
    else this.newValue = this.result = given[0]
  }

  /** The function to call: the callee itself, unless a link takes its place. */
  target(text: string, constructs?: true): unknown {
    const callee = callable(this.callee, text, constructs)
    if (this.site.instead.length === 0) return callee
    const hit = this
    return function standIn(): unknown {
      const value = hit.replace(() => {
        const given = hit.arguments as unknown[]
        return constructs ? construct(callee, given) : apply(callee, hit.receiver, given)
      })
      hit.supplied = { value }
      return value
    }
  }
}

/** The callee, or if it is no function, one that throws as V8 would: after the arguments are evaluated. */
export function callable(callee: unknown, text: string, constructs?: true): Callable {
  if (typeof callee === 'function') return callee
  return function notCallable(): never {
    const error = new TypeError(`${text} is not a ${constructs ? 'constructor' : 'function'}`)
    Error.captureStackTrace(error, notCallable)
    throw error
  }
}
