import { refusal } from '../../../shared/links/refusal'
import type { Agent } from '../core/agent'
import type { AstNode, AstProvider } from './ast'
import type { MetaLinks } from './meta-links'
import type { LinkedFunction } from './methods/linked-function'
import { asSubject, holderOf, parseSelector, type Reach, type Reaches } from './methods/reaches'
import { treeOf } from './syntax-nodes'

/** Serves `mirror.ast`. A tree is made once for each object and function, so its nodes keep their identity. */
export class Trees implements AstProvider {
  readonly #trees = new WeakMap<object, WeakMap<LinkedFunction, Map<string, AstNode>>>()

  constructor(
    private readonly agent: Agent,
    private readonly reaches: Reaches,
    private readonly links: MetaLinks,
  ) {}

  async ast(value: unknown, selector?: string | symbol): Promise<AstNode> {
    const reach = await this.#reachOf(asSubject(value), selector)
    const { linked, subject, name } = reach
    if (!linked.outline)
      await this.agent.ask('links.describeFunction', { handle: this.#handleOf(linked.original) })

    const byFunction = this.#trees.get(subject) ?? new WeakMap()
    const byName = byFunction.get(linked) ?? new Map<string, AstNode>()
    this.#trees.set(subject, byFunction.set(linked, byName))
    const tree = byName.get(name) ?? treeOf(reach, this.links)
    byName.set(name, tree)
    return tree
  }

  async #reachOf(subject: object, selector: string | symbol | undefined): Promise<Reach> {
    if (selector === undefined && typeof subject === 'function') return this.reaches.ofFunction(subject)
    if (typeof selector !== 'string' && typeof selector !== 'symbol')
      throw refusal("ast() needs a selector: a method's name")
    const { key, part } = parseSelector(subject, selector)
    if (typeof key !== 'string' || !key.startsWith('#') || holderOf(subject, key))
      return this.reaches.ofSlot(subject, { key, part })

    const owner = this.reaches.declarerOf(subject, key)
    if (!this.reaches.routesOf(owner))
      await this.agent.ask('links.describeClass', { handle: this.#handleOf(owner) })
    return this.reaches.ofPrivate(subject, key, part)
  }

  #handleOf(callable: object): string {
    return this.agent.handles.handleOf(callable, 'links')
  }
}
