import { createRequire } from 'node:module'
import { dirname } from 'node:path'
import { pathToFileURL } from 'node:url'
import type { RunSetup } from '../../../shared/contract/playground'
import type { Agent } from '../core/agent'
import { frameCopy } from '../debugger/frame-copy'
import { apply, isObject } from '../values/intrinsics'
import { readPrivate, writePrivate } from '../values/private-slots'
import { ownProperty } from '../values/properties'
import type { Bindings } from './bindings'
import { ObjectScope } from './object-scope'

/** Reads a name as the language would, where the code was compiled. */
export type Ordinary = () => unknown

export interface PlaygroundState {
  agent: Agent
  bindings: Bindings
  /** A call from main may settle a promise while no microtask runs, so these runs look again after each. */
  waitingWhilePaused: Set<() => void>
  /** The file that modules resolve from when no frame says otherwise. */
  entry(): string
  beforeDeclare(object: object, name: string): void
}

/** Whether the frame has a variable of this name, as opposed to a global or nothing. */
export function isFrameVariable(name: string, ordinary: Ordinary, global: Record<string, unknown>): boolean {
  try {
    const value = ordinary()
    return !(name in global) || !Object.is(global[name], value)
  } catch (error) {
    return !String((error as Error).message).endsWith('is not defined')
  }
}

/**
 * Finds the names of rewritten code: what this run declares, then the object's slots or the frame's
 * variables, then bindings, globals, and last the workbench's names. It has no `#private` members, because V8
 * counts making them as a side effect, which hovers and completion forbid.
 */
export class NameLookup {
  readonly self: unknown
  /** The frame's variables that were assigned, with their values. */
  readonly written = new Map<string, unknown>()
  /** Bindings that a plain assignment made. */
  readonly created: string[] = []
  /** Globals that stood in for an outer variable. */
  protected readonly borrowed = new Set<string>()
  bindingsChanged = false
  private readonly slots: ObjectScope | undefined
  private readonly declared = new Set<string>()
  private readonly inFrame = new Map<string, boolean>()

  constructor(
    protected readonly state: PlaygroundState,
    protected readonly setup: RunSetup,
    private readonly global: Record<string, unknown>,
  ) {
    if (setup.object === undefined) return
    this.self = state.agent.handles.resolve(setup.object)
    if (isObject(this.self)) this.slots = new ObjectScope(this.self as Record<string, unknown>)
  }

  get file(): string {
    return this.setup.file ?? this.state.entry()
  }

  get meta(): object {
    return { url: pathToFileURL(this.file).href, filename: this.file, dirname: dirname(this.file) }
  }

  read(name: string, ordinary: Ordinary): unknown {
    const { agent, bindings } = this.state
    if (this.slots?.has(name)) return this.slots.read(name)
    if (bindings.has(name)) return this.frameWins(name, ordinary) ? ordinary() : bindings.get(name)
    const isOurs = agent.names.has(name) || name === 'require'
    if (!isOurs || name in this.global || this.frameWins(name, ordinary))
      return this.readOrdinary(name, ordinary)
    return agent.names.get(name) ?? createRequire(this.file)
  }

  readOrUndefined(name: string, ordinary: Ordinary): unknown {
    try {
      return this.read(name, ordinary)
    } catch (error) {
      if ((error as Error).message === `${name} is not defined`) return undefined
      throw error
    }
  }

  callee(name: string, ordinary: Ordinary): unknown {
    const value = this.read(name, ordinary)
    if (typeof value !== 'function') return value
    return this.slots?.has(name) ? boundTo(this.self, value) : (...args: unknown[]) => value(...args)
  }

  write(name: string, ordinary: Ordinary, assign: () => void, value: unknown): void {
    const { bindings } = this.state
    if (this.slots?.has(name)) {
      this.slots.write(name, value)
    } else if (this.frameWins(name, ordinary)) {
      assign()
      this.written.set(name, value)
    } else if (!bindings.has(name) && name in this.global) {
      assign()
    } else {
      // Sloppy code would make a global, which would outlast the detach.
      if (!bindings.has(name)) this.created.push(name)
      this.bind(name, value)
    }
  }

  /** Returns an object, since it stands as the value of an empty pattern among the declarators. */
  declare(name: string, value: unknown, isFunction = false): object {
    if (this.slots) {
      this.state.beforeDeclare(this.slots.object, name)
      this.slots.declare(name, value, isFunction)
    } else {
      this.declared.add(name)
      this.bind(name, value)
    }
    return this
  }

  /** `object.#name` where the language would not allow it. */
  member(object: unknown, name: string, optional: boolean): object | undefined {
    if (optional && (object === undefined || object === null)) return undefined
    if (this.setup.onCopy) {
      const value = frameCopy.readPrivate(object, name)
      return { value, callee: boundTo(object, value) }
    }
    return {
      get value(): unknown {
        return readPrivate(object, name)
      },
      set value(value: unknown) {
        writePrivate(object, name, value)
      },
      get callee(): unknown {
        return boundTo(object, readPrivate(object, name))
      },
    }
  }

  /** V8 blocks the name of an outer variable that it did not capture, even where a global has that name too. */
  private readOrdinary(name: string, ordinary: Ordinary): unknown {
    try {
      return ordinary()
    } catch (error) {
      const global = ownProperty(this.global, name)
      if (global?.state !== 'data' || (error as Error).message !== `${name} is not defined`) throw error
      this.borrowed.add(name)
      return global.value
    }
  }

  private bind(name: string, value: unknown): void {
    this.state.bindings.set(name, value)
    this.bindingsChanged = true
  }

  private frameWins(name: string, ordinary: Ordinary): boolean {
    if (this.declared.has(name)) return false
    const known = this.inFrame.get(name) ?? isFrameVariable(name, ordinary, this.global)
    this.inFrame.set(name, known)
    return known
  }
}

function boundTo(receiver: unknown, method: unknown): unknown {
  return typeof method === 'function' ? (...args: unknown[]) => apply(method, receiver, args) : method
}
