import { linkLimits } from '../../../shared/links/limits'
import { asOwnScript } from '../../../shared/own-scripts'
import type { Owner } from '../../../shared/values/value'
import type { LoadedScript } from '../../debugger/api'
import type { Target } from '../../targets/target'
import { type FoundFunction, functionAt, textRangeOf } from '../syntax/parse'
import { type Code, vmContextOf } from './code'

/** Runs something with an owner of its own, which then lets go of all that it held. */
export async function withOwner<Result>(
  target: Target,
  use: (owner: Owner) => Promise<Result>,
): Promise<Result> {
  const owner = `links:${crypto.randomUUID()}`
  try {
    return await use(owner)
  } finally {
    if (!target.connection.closed) await target.agent.call('values.release', { owner })
  }
}

/** Finds the function objects that were made from pieces of source, and what holds them. */
export class HeapSearch {
  readonly #lists = new Map<string, Promise<string>>()

  constructor(
    private readonly target: Target,
    private readonly code: Code,
    private readonly script: LoadedScript,
    private readonly owner: Owner,
  ) {}

  /** The handles of each one's closures. */
  async closuresOf(functions: readonly FoundFunction[]): Promise<string[][]> {
    const texts = functions.map((found) => {
      const { start, end } = textRangeOf(found)
      return found.script.lines.text.slice(start, end)
    })
    const alike = await this.target.agent.call('links.functionsAmong', {
      among: await this.#all('functions'),
      texts,
      owner: this.owner,
    })
    return Promise.all(
      functions.map(async ({ script, node }, index) => {
        const handles = alike[index] ?? []
        const locations = await Promise.all(handles.map((handle) => this.code.locationOf(handle)))
        return handles
          .filter((_, at) => {
            const { scriptId, lineNumber, columnNumber = 0 } = locations[at] ?? { lineNumber: 0 }
            return (
              scriptId === this.script.id &&
              functionAt(script, script.lines.offsetOf({ lineNumber, columnNumber }))?.node === node
            )
          })
          .slice(0, linkLimits.closuresPerLink)
      }),
    )
  }

  async classesWithText(text: string): Promise<string[]> {
    const among = await this.#all('functions')
    return (
      await this.target.agent.call('links.functionsAmong', { among, texts: [text], owner: this.owner })
    ).flat()
  }

  /** `everywhere` goes through all objects if no class, function or module holds it. That costs most. */
  async holdersOf(
    handle: string,
    key: string | undefined,
    everywhere: boolean,
  ): Promise<{ handle: string; key: string }[]> {
    const among = async (kind: 'functions' | 'objects') =>
      this.target.agent.call('links.holdersOf', {
        handle,
        key,
        among: await this.#all(kind),
        owner: this.owner,
      })
    const near = await among('functions')
    return near.length === 0 && everywhere ? among('objects') : near
  }

  #all(kind: 'functions' | 'objects'): Promise<string> {
    const list = this.#lists.get(kind) ?? this.#query(kind === 'functions' ? '(()=>{})' : '({})')
    this.#lists.set(kind, list)
    return list
  }

  async #query(example: string): Promise<string> {
    const { connection, agent } = this.target
    const contextId = vmContextOf(this.script)
    const objectGroup = this.owner
    try {
      const expression = asOwnScript(`Object.getPrototypeOf(${example})`, 'prototype')
      const { result } = await connection.send('Runtime.evaluate', {
        expression,
        contextId,
        objectGroup,
        silent: true,
        disableBreaks: true,
      })
      const { objects } = await connection.sendSlow(linkLimits.probeTime, 'Runtime.queryObjects', {
        prototypeObjectId: result.objectId ?? '',
        objectGroup,
      })
      return (await agent.adopt(objects.objectId ?? '', this.owner, contextId)).handle
    } finally {
      await connection.send('Runtime.releaseObjectGroup', { objectGroup })
    }
  }
}
