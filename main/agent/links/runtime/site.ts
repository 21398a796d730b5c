import type { SitePlan } from '../../../../shared/links/outline'
import type { Attachment } from './behaviour'
import { Hit, type Scope } from './hit'

type Attachments = readonly Attachment[]

/** A place where links fire. Its lists are replaced rather than changed, since a hit may be walking them. */
export class Site {
  all: Attachments = []
  before: Attachments = []
  beforeValue: Attachments = []
  withValue: Attachments = []
  instead: Attachments = []
  after: Attachments = []
  wantsOldValue = false

  /** `fallback` is the `object` of an arrow function, which may have no `this` to give. */
  constructor(private readonly fallback?: () => unknown) {}

  hit(object: unknown, owner: unknown, scope?: Scope): Hit {
    return new Hit(this, object === undefined && this.fallback ? this.fallback() : object, owner, scope)
  }

  add(attachment: Attachment): void {
    this.#arrange([...this.all, attachment])
  }

  remove(attachment: Attachment): void {
    this.#arrange(this.all.filter((other) => other !== attachment))
  }

  planAs(node: number): SitePlan {
    return {
      node,
      instead: this.instead.length > 0,
      variables: this.all.some(({ uses }) => uses.has('context')),
      expressions: Object.assign({}, ...this.all.map(({ expressions }) => expressions)),
    }
  }

  #arrange(all: Attachments): void {
    this.all = all
    this.before = all.filter(({ control }) => control === 'before')
    this.beforeValue = this.before.filter(({ uses }) => !uses.has('value'))
    this.withValue = this.before.filter(({ uses }) => uses.has('value'))
    this.instead = all.filter(({ control }) => control === 'instead')
    this.after = all.filter(({ control }) => control === 'after')
    this.wantsOldValue = all.some(
      ({ uses, control }) => uses.has('oldValue') || (uses.has('value') && control !== 'after'),
    )
  }
}
