import { refusal } from '../../../shared/links/refusal'
import type { Agent } from '../core/agent'
import type { AstNode, AstProvider } from './ast'
import type { MetaLinks } from './meta-links'
import type { LinkedFunction } from './methods/linked-function'
import { asSubject, holderOf, parseSelector, type Reach, type Reaches } from './methods/reaches'
import { treeOf } from './syntax-nodes'

/** What only the workbench, which has the parser, can tell. */
interface Unknown {
  question: 'links.describeFunction' | 'links.describeClass'
  about: object
  isKnown(): boolean
}

function outlined(reach: Reach): Reach | Unknown {
  const isKnown = (): boolean => reach.linked.outline !== undefined
  return isKnown() ? reach : { question: 'links.describeFunction', about: reach.linked.original, isKnown }
}

/** Serves `mirror.ast`. A tree is made once for each object and function, so its nodes keep their identity. */
export class Trees implements AstProvider {
  readonly #trees = new WeakMap<object, WeakMap<LinkedFunction, Map<string, AstNode>>>()
  readonly #waiting = new Set<{ isKnown(): boolean; attempt(): void }>()

  constructor(
    private readonly agent: Agent,
    private readonly reaches: Reaches,
    private readonly links: MetaLinks,
  ) {}

  /** It settles inside the workbench's call, with no microtask, so that it can be awaited while paused. */
  ast(value: unknown, selector?: string | symbol): Promise<AstNode> {
    return new Promise((resolve, reject) => {
      const attempt = (): void => {
        try {
          const found = this.#find(asSubject(value), selector)
          if ('linked' in found) {
            resolve(this.#treeOf(found))
            return
          }
          const waiter = { isKnown: found.isKnown, attempt }
          this.#waiting.add(waiter)
          this.agent
            .ask(found.question, { handle: this.agent.handles.handleOf(found.about, 'links') })
            .catch((error) => {
              this.#waiting.delete(waiter)
              reject(error)
            })
        } catch (error) {
          reject(error)
        }
      }
      attempt()
    })
  }

  /** The workbench has described a function or a class. */
  learned(): void {
    for (const waiter of [...this.#waiting])
      if (waiter.isKnown() && this.#waiting.delete(waiter)) waiter.attempt()
  }

  #treeOf(reach: Reach): AstNode {
    const { linked, subject, name } = reach
    const byFunction = this.#trees.get(subject) ?? new WeakMap()
    const byName = byFunction.get(linked) ?? new Map<string, AstNode>()
    this.#trees.set(subject, byFunction.set(linked, byName))
    const tree = byName.get(name) ?? treeOf(reach, this.links)
    byName.set(name, tree)
    return tree
  }

  #find(subject: object, selector: string | symbol | undefined): Reach | Unknown {
    if (selector === undefined && typeof subject === 'function')
      return outlined(this.reaches.ofFunction(subject))
    if (typeof selector !== 'string' && typeof selector !== 'symbol')
      throw refusal("ast() needs a selector: a method's name")
    const { key, part } = parseSelector(subject, selector)
    if (typeof key !== 'string' || !key.startsWith('#') || holderOf(subject, key))
      return outlined(this.reaches.ofSlot(subject, { key, part }))

    const owner = this.reaches.declarerOf(subject, key)
    const isKnown = (): boolean => this.reaches.routesOf(owner) !== undefined
    return isKnown()
      ? outlined(this.reaches.ofPrivate(subject, key, part))
      : { question: 'links.describeClass', about: owner, isKnown }
  }
}
