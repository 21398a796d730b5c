import type { Protocol } from 'devtools-protocol'
import { messageOf } from '../../../shared/failure'
import { linkLimits } from '../../../shared/links/limits'
import type { SourceRange } from '../../../shared/links/outline'
import { refusal } from '../../../shared/links/refusal'
import type { Debugger, LoadedScript } from '../../debugger/api'
import type { Run } from '../../parts'
import type { Target } from '../../targets/target'
import {
  type FoundFunction,
  functionAt,
  functionsAround,
  type ParsedScript,
  parseScript,
} from '../syntax/parse'
import { type FunctionNode, isClass, pathTo } from '../syntax/tree'
import { parseOriginal } from './originals'
import { type Outlined, outlineOf, type Written } from './outline'

/** A function in a script of a target. */
export interface Located {
  script: LoadedScript
  found: FoundFunction
}

/** `undefined` for the thread's own context, and for evaluated code, which names none. */
export function vmContextOf({ contextId }: LoadedScript): number | undefined {
  return contextId > 1 ? contextId : undefined
}

export const isPartOfNode = ({ url }: LoadedScript): boolean => url.startsWith('node:')

const cachedScripts = 8

/** Keeps the latest few, since a syntax tree is many times the size of its text. */
function remembered<Value>(
  cache: Map<string, Promise<Value>>,
  key: string,
  make: () => Promise<Value>,
): Promise<Value> {
  const value = cache.get(key) ?? make()
  cache.delete(key)
  cache.set(key, value)
  for (const oldest of cache.keys()) if (cache.size > cachedScripts) cache.delete(oldest)
  return value
}

/** One target's code, as syntax trees. */
export class Code {
  readonly #scripts = new Map<string, Promise<ParsedScript>>()
  readonly #originals = new Map<string, Promise<ParsedScript | undefined>>()
  readonly #outlines = new WeakMap<FunctionNode, Promise<Outlined>>()

  constructor(
    private readonly target: Target,
    private readonly debug: Debugger,
    private readonly run: Run,
  ) {}

  parsed(script: LoadedScript): Promise<ParsedScript> {
    return remembered(this.#scripts, script.id, async () => {
      const text = await script.text()
      if (text.length > linkLimits.scriptLength)
        throw refusal(`${script.url} is too large to be compiled again in parts`)
      try {
        return parseScript(text, script.isModule)
      } catch (error) {
        throw refusal(`${script.url} cannot be parsed: ${messageOf(error)}`)
      }
    })
  }

  async locationOf(handle: string): Promise<Protocol.Debugger.Location> {
    const { agent, connection } = this.target
    const objectGroup = `links:${crypto.randomUUID()}`
    try {
      const objectId = await agent.objectIdOf(handle, objectGroup)
      const { internalProperties } = await connection.send('Runtime.getProperties', {
        objectId,
        ownProperties: true,
        accessorPropertiesOnly: false,
      })
      const location = internalProperties?.find(({ name }) => name === '[[FunctionLocation]]')?.value?.value
      if (!location) throw refusal('This function has no source')
      return location
    } finally {
      await connection.send('Runtime.releaseObjectGroup', { objectGroup })
    }
  }

  async scriptAt({
    scriptId,
    lineNumber,
    columnNumber = 0,
  }: Protocol.Debugger.Location): Promise<{ script: LoadedScript; parsed: ParsedScript; offset: number }> {
    const script = (await this.debug.scriptOf(this.target.id, scriptId)) ?? this.#unlisted(scriptId)
    const parsed = await this.parsed(script)
    return { script, parsed, offset: parsed.lines.offsetOf({ lineNumber, columnNumber }) }
  }

  async locate(handle: string): Promise<Located> {
    const { script, parsed, offset } = await this.scriptAt(await this.locationOf(handle))
    const found = functionAt(parsed, offset)
    if (!found) throw refusal(`The function was not found in ${script.url}`)
    return { script, found }
  }

  outlined(located: Located): Promise<Outlined> {
    const outlined =
      this.#outlines.get(located.found.node) ??
      this.written(located).then((written) => outlineOf(located.found, written))
    this.#outlines.set(located.found.node, outlined)
    return outlined
  }

  /** The function in the original source; where there is none to be had, the generated function. */
  async written({ script, found }: Located): Promise<Written> {
    const { lines } = found.script
    const placeOf = (offset: number) => script.toOriginal(lines.positionOf(offset))
    const head = placeOf(found.node.start) ?? placeOf(found.node.body.start)
    const original = script.mapped && head ? await this.#original(head.file) : undefined
    if (head && original) {
      const toOriginal = (offset: number): number | undefined => {
        const place = placeOf(offset)
        if (place?.file !== head.file) return undefined
        const mapped = original.lines.offsetOf({ lineNumber: place.line - 1, columnNumber: place.column - 1 })
        // webpack maps only the start of each stretch that it copied unchanged, often a whole line.
        const stretch = lines.text.slice(
          lines.offsetOf(script.mappedFrom(lines.positionOf(offset))),
          offset + 1,
        )
        return original.lines.text.startsWith(stretch, mapped) ? mapped + stretch.length - 1 : mapped
      }
      const start = toOriginal(found.node.start) ?? (toOriginal(found.node.body.start) as number)
      const written =
        functionAt(original, start) ??
        functionsAround(original, toOriginal(found.node.body.start) ?? start).at(-1)
      const rangeOf = (from: number, to: number): SourceRange => {
        const [first, last] = [original.lines.positionOf(from), original.lines.positionOf(to)]
        return {
          file: head.file,
          line: first.lineNumber + 1,
          column: first.columnNumber + 1,
          endLine: last.lineNumber + 1,
          endColumn: last.columnNumber + 1,
        }
      }
      if (written) return { found: written, toOriginal, rangeOf }
    }
    return {
      found,
      rangeOf(from, to) {
        const first = placeOf(from) ?? head ?? { file: script.url, line: 1, column: 1 }
        const last = placeOf(to) ?? first
        return { ...first, endLine: last.line, endColumn: last.column }
      },
    }
  }

  /** A class's text and place, in the original source where there is one. */
  async writtenClass(
    handle: string,
  ): Promise<{ text: string; start: number; end: number; file: string; line: number; mapped: boolean }> {
    const { script, parsed, offset } = await this.scriptAt(await this.locationOf(handle))
    const generated = pathTo(parsed.program, offset).findLast(isClass) ?? parsed.program
    const {
      file = script.url,
      line = 1,
      column = 1,
    } = script.toOriginal(parsed.lines.positionOf(generated.start)) ?? {}
    const original = script.mapped ? await this.#original(file) : undefined
    const written =
      original &&
      pathTo(
        original.program,
        original.lines.offsetOf({ lineNumber: line - 1, columnNumber: column - 1 }),
      ).findLast(isClass)
    const { start, end } = written ?? generated
    return {
      text: (written ? original : parsed).lines.text.slice(start, end),
      start,
      end,
      file,
      line,
      mapped: script.mapped,
    }
  }

  #original(file: string): Promise<ParsedScript | undefined> {
    return remembered(this.#originals, file, async () => {
      const { text } = await this.run('debugger.source', { file, target: this.target.id })
      return text.length > linkLimits.scriptLength ? undefined : parseOriginal(file, text)
    })
  }

  /** The debugger lists neither the playground's scripts nor those with no name. */
  #unlisted(scriptId: string): LoadedScript {
    return {
      id: scriptId,
      url: '',
      contextId: 1,
      mapped: false,
      isModule: false,
      text: async () =>
        (await this.target.connection.send('Debugger.getScriptSource', { scriptId })).scriptSource,
      toOriginal: ({ lineNumber, columnNumber }) => ({
        file: 'playground',
        line: lineNumber + 1,
        column: columnNumber + 1,
      }),
      mappedFrom: (position) => position,
      toGenerated: () => undefined,
    }
  }
}
