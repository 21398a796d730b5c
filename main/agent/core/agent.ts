import type {
  AgentEventInput,
  AgentEventName,
  QuestionAnswer,
  QuestionInput,
  QuestionName,
} from '../../../shared/contract/agent'
import { Listeners } from '../../../shared/listeners'
import type { ChestTag, Owner, Value } from '../../../shared/values/value'
import { Handles } from '../values/handles'
import { isObject, now } from '../values/intrinsics'
import { itemCountOf } from '../values/items'
import { kindOf } from '../values/kinds'
import { Listings } from '../values/listings'
import { doubtKeyLists } from '../values/own-keys'
import { OwnSession } from '../values/own-session'
import { previewOf } from '../values/previews'
import { failureOf } from './failure'
import { Questions } from './questions'
import { withinTimeLimit } from './time-limit'
import { Timers } from './timers'

const { stringify } = JSON

/** What every part of the agent shares: the way to main, the handles, and the end of it all. */
export class Agent {
  /** Reports a failure that has no caller to reach. The program never sees it. */
  readonly report = (error: unknown): void => {
    this.emit('core.problem', { message: failureOf(error).message })
  }

  readonly handles = new Handles(this.report)
  readonly listings = new Listings(this.handles, (value, owner) => this.describe(value, owner))
  readonly timers = new Timers(this.report)
  readonly questions = new Questions(this.timers)
  /** The workbench's names in the playground: `Chest`, `inspect`, `reflect`, `MetaLink`. */
  readonly names = new Map<string, unknown>()
  /** The hidden global `__chestWorkbench`. Generated code calls its members. */
  readonly exposed: Record<string, unknown> = Object.assign(Object.create(null), { agent: this })
  tagsOf: (value: unknown) => ChestTag[] | undefined = () => undefined
  /** Milliseconds, as of the latest call from main. */
  timeLimit = 5000
  /** When the latest call or evaluation ended. */
  lastActed = 0

  readonly #flushing = new Listeners<[]>()
  readonly #disposing: (() => void)[] = []
  /** Timers do not run while the program is paused, so batches also leave after each call and evaluation. */
  readonly onFlush = this.#flushing.add
  #acting = false
  #disposed = false

  constructor(
    /** The id of this target. */
    readonly target: string,
    private readonly send: (message: string) => void,
  ) {}

  get disposed(): boolean {
    return this.#disposed
  }

  /** Whether the code that runs now came from the window or the playground, rather than from the program. */
  get acting(): boolean {
    return this.#acting
  }

  /** Sends at once. What happens often is batched by its sender. */
  emit<Name extends AgentEventName>(name: Name, payload: AgentEventInput<Name>): void {
    if (!this.#disposed) this.send(stringify([name, payload]))
  }

  ask<Name extends QuestionName>(name: Name, input: QuestionInput<Name>): Promise<QuestionAnswer<Name>> {
    const answer = this.questions.ask((id) => this.emit('core.question', { id, name, input }))
    if (this.#disposed) this.questions.abandon()
    return answer as Promise<QuestionAnswer<Name>>
  }

  /** For showing. The owner is only charged with primitives too big for a handle. */
  describe(value: unknown, owner: Owner): Value {
    const kind = kindOf(value)
    const described: Value = {
      target: this.target,
      handle: this.handles.handleOf(value, owner),
      kind,
      preview: previewOf(value, false, kind),
      expandable: isObject(value) || itemCountOf(value, kind) > 0,
    }
    if (isObject(value)) described.identity = this.handles.identityOf(value)
    const tags = this.tagsOf(value)
    if (tags?.length) described.tags = tags
    return described
  }

  /** Describes a value, and has the owner keep it alive. */
  keep(value: unknown, owner: Owner): Value {
    this.handles.hold(owner, value)
    return this.describe(value, owner)
  }

  /** For getters, setters and whatever else may run the program's code. Throws `TimeLimitError`. */
  limited<Result>(action: () => Result): Result {
    doubtKeyLists()
    return withinTimeLimit(this.timeLimit, action)
  }

  /** Runs something on the person's behalf, then sends what it caused. */
  act<Result>(action: () => Result): Result {
    const outer = this.#acting
    this.#acting = true
    try {
      return action()
    } finally {
      if (!outer) this.#flushing.notify(this.report)
      this.#acting = outer
      this.lastActed = now()
    }
  }

  recover(): void {
    this.#acting = false
    OwnSession.recover()
  }

  /** Runs on detach, last added first, to leave the program as it was. */
  onDispose(undo: () => void): void {
    this.#disposing.unshift(undo)
  }

  dispose(): void {
    if (this.#disposed) return
    this.#flushing.notify(this.report)
    for (const undo of this.#disposing.splice(0)) {
      try {
        undo()
      } catch (error) {
        this.report(error)
      }
    }
    this.#disposed = true
    this.questions.abandon()
    this.handles.releaseAll()
    OwnSession.closeAll()
  }
}
