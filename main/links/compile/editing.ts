import { refusal } from '../../../shared/links/refusal'
import { asOwnScript } from '../../../shared/own-scripts'
import { generatedNames } from '../../../shared/playground/generated-names'
import type { Owner, Value } from '../../../shared/values/value'
import type { Debugger } from '../../debugger/api'
import type { Target } from '../../targets/target'
import type { Code, Located } from '../code/code'
import { withOwner } from '../code/heap'
import { titleOf } from '../syntax/names'
import { textRangeOf } from '../syntax/parse'
import { variablesOf } from '../syntax/variables'
import { type ClosureFrame, probesCode } from './closure-frame'
import type { Closures } from './closures'
import { editFactory, parseEdited, requiredNames } from './edited-source'

export interface Recompilation {
  /** The function, or the wrapper that a link put in its place. */
  handle: string
  /** The object whose slot holds it, which `super` starts from. */
  home?: string
  /** The whole new function or method, in JavaScript or TypeScript. */
  source: string
  /** Holds the new function. */
  owner: Owner
}

/** Nothing can be compiled in a closure while the program is paused elsewhere. `done` rejects with the reason. */
export type Recompiled = { state: 'compiled'; value: Value } | { state: 'pending'; done: Promise<Value> }

export interface FunctionSource {
  source: string
  file: string
  line: number
  /** Offsets in the file's text. */
  start: number
  end: number
  /** Whether the code that runs was generated from this. */
  generated: boolean
}

export interface Workplace {
  target: Target
  debug: Debugger
  code: Code
  closures: Closures
}

export async function aliasesOf(
  { target, debug }: Pick<Workplace, 'target' | 'debug'>,
  { script, found }: Located,
  offset = found.node.body.start,
): Promise<Record<string, string>> {
  if (script.url !== '')
    return debug.aliasesAt(target.id, { scriptId: script.id, ...found.script.lines.positionOf(offset) })
  // A function from the playground reaches outer names through the objects of its run.
  const { scope, callees } = generatedNames
  const text = found.script.lines.text
  const uses = text.matchAll(new RegExp(`(?:${callees}|${scope})\\.([\\w$]+)`, 'g'))
  return Object.fromEntries([...uses].map(([code, name]) => [name, code]))
}

async function checkVisible(frame: ClosureFrame, names: string[]): Promise<void> {
  const tests = names.map((name) => `try{${name}}catch(e){if(/not defined/.test(e.message))return'${name}'}`)
  const { value } = await frame.evaluate(asOwnScript(`(()=>{${tests.join('')}})()`, 'edit'))
  if (typeof value === 'string')
    throw refusal(
      `'${value}' cannot be reached from this function. If it is an outer variable, V8 has dropped it, because no function used it`,
    )
}

/** Compiles new source in the closure of a function. It puts the result nowhere. */
export function recompile(
  workplace: Workplace,
  { handle: given, home, source, owner }: Recompilation,
): Promise<Recompiled> {
  const { target, code, closures } = workplace
  return new Promise((resolve, reject) => {
    const done = withOwner(target, async (holder) => {
      const edited = parseEdited(source)
      const handle = await target.agent.call('links.functionIn', { handle: given, owner: holder })
      const located = await code.locate(handle)
      const aliases = await aliasesOf(workplace, located)
      const isPlain = (name: string): boolean => !Object.hasOwn(aliases, name)
      const known = variablesOf(located.found.node).free
      return closures.enter({
        handle,
        home,
        located,
        needs: variablesOf(edited.node).free.filter((name) => isPlain(name) && name !== edited.node.id?.name),
        onPending: () => resolve({ state: 'pending', done }),
        async use(frame) {
          await checkVisible(
            frame,
            requiredNames(edited).filter((name) => isPlain(name) && !known.includes(name)),
          )
          const url = `edited:${encodeURIComponent(titleOf(located.found)).replace(/['()]/g, '')}-${frame.probe}.js`
          await frame.evaluate(
            `${editFactory(edited, located.found, aliases, `${probesCode}.maker(${frame.probe})`)}\n//# sourceURL=${url}`,
          )
          return target.agent.call('links.madeBy', { probe: frame.probe, owner })
        },
      })
    })
    done.then((value) => resolve({ state: 'compiled', value }), reject)
  })
}

export function sourceOf({ target, code }: Workplace, given: string): Promise<FunctionSource> {
  return withOwner(target, async (owner) => {
    const [value] = await target.agent.call('values.describe', { handles: [given], owner })
    if (value?.kind === 'class') {
      const { text: source, mapped: generated, ...place } = await code.writtenClass(given)
      return { source, generated, ...place }
    }
    const located = await code.locate(await target.agent.call('links.functionIn', { handle: given, owner }))
    const written = await code.written(located)
    const { start, end } = textRangeOf(written.found)
    const { file, line } = written.rangeOf(start, end)
    return {
      source: written.found.script.lines.text.slice(start, end),
      file,
      line,
      start,
      end,
      generated: located.script.mapped,
    }
  })
}
