import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping'
import type { RunSetup } from '../../shared/contract/playground'
import { WorkbenchError } from '../../shared/failure'
import { agentGlobal, asOwnScript } from '../../shared/own-scripts'
import { generatedNames } from '../../shared/playground/generated-names'
import { type Parsed, parseCode } from './parse'
import { lookupMethods, type Rewritten, rewrite } from './rewrite'

const { run, scope, callees, types } = generatedNames

export interface CompileOptions {
  /** Names as written in the source, to the expressions that a tool made of them. */
  aliases?: Record<string, string>
  setup?: RunSetup
  nativePrivates?: boolean
  /** For an expression that is evaluated with side effects forbidden. It cannot assign. */
  readOnly?: boolean
}

export interface CompiledRun {
  /** Evaluates to the agent's report. */
  script: string
  placeOf(generated: { line: number; column: number }): { line: number; column?: number } | undefined
}

function spellingOf(name: string, aliases: CompileOptions['aliases']): string {
  return aliases && Object.hasOwn(aliases, name) ? `(${aliases[name]?.replace(/\s*\n\s*/g, ' ')})` : name
}

/** `[['x', () => x], …]`, for asking the agent about names on a frame. */
export function readersOf(names: string[], aliases: CompileOptions['aliases']): string {
  return `[${names.map((name) => `['${name}',()=>${spellingOf(name, aliases)}]`).join()}]`
}

/**
 * Opens a function in which the rewritten code can stand. The accessors are compiled outside that code, so
 * that each reads the frame's variable even when the code declares the same name. All on one line.
 */
function opening({ used }: Rewritten, start: string, aliases: CompileOptions['aliases']): string {
  const literal = (names: Set<string>, accessors: (name: string, ordinary: string) => string): string =>
    `{${[...names].map((name) => accessors(name, spellingOf(name, aliases))).join()}}`
  const getter = (method: string) => (name: string, ordinary: string) =>
    `get ${name}(){return ${run}.${method}('${name}',()=>${ordinary})}`
  const both = (name: string, ordinary: string): string => {
    const assign = /^[^()]+$|^\([\w$.]+\)$/.test(ordinary) ? `${ordinary}=${scope}` : ''
    return `${getter(lookupMethods[scope])(name, ordinary)},set ${name}(${scope}){${run}.write('${name}',()=>${ordinary},()=>{${assign}},${scope})}`
  }
  const holders = [
    `${scope}=${literal(used[scope], both)}`,
    `${callees}=${literal(used[callees], getter(lookupMethods[callees]))}`,
    `${types}=${literal(used[types], getter(lookupMethods[types]))}`,
  ]
  return `((${run}=${start},${holders.join()})=>`
}

function starting(method: 'begin' | 'lookup', setup: RunSetup): string {
  return `${agentGlobal}.playground.${method}(${JSON.stringify(setup)},globalThis)`
}

function bodyAround(
  { awaits, usesArguments }: Rewritten,
  inObject: boolean,
): [before: string, after: string] {
  if (awaits === 'asYield') {
    const receiver = inObject ? `${run}.self` : 'this'
    return [
      `${run}.drive(function*(){`,
      `}.apply(${receiver}${usesArguments && !inObject ? ',arguments' : ''}))`,
    ]
  }
  const head = inObject ? 'function()' : '()=>'
  return [awaits === 'natively' ? `${run}.follow(async ${head}{` : `${run}.call(${head}{`, '})']
}

export function compileRun(
  code: string,
  { aliases, setup = {}, nativePrivates = false }: CompileOptions,
): CompiledRun {
  const inObject = setup.object !== undefined
  const parsed = parseCode(code, inObject)
  const rewritten = rewrite(parsed, { expression: false, nativePrivates })
  const [before, after] = bodyAround(rewritten, inObject)
  const script = `${opening(rewritten, starting('begin', setup), aliases)}${before}\n${rewritten.text}\n${after})()`
  return {
    script: asOwnScript(script, `run/${setup.run}`),
    placeOf({ line, column }) {
      if (line < 2 || column < 1) return undefined
      const { mappings } = rewritten.text.generateMap({ hires: true })
      const map = new TraceMap({ version: 3, names: [], sources: ['code'], mappings })
      const original = originalPositionFor(map, { line: line - 1, column: column - 1 })
      if (line - 1 > code.split('\n').length) return undefined
      return {
        line: line - 1,
        column: parsed.exact && original.column !== null ? original.column + 1 : undefined,
      }
    },
  }
}

function parseExpression(code: string, inObject: boolean): Parsed {
  const parsed = parseCode(`(${code.replace(/;\s*$/, '')}\n)`, inObject)
  if (parsed.program.body.length !== 1)
    throw new WorkbenchError('SyntaxError', 'This must be one expression.')
  return parsed
}

/**
 * One expression, as a JavaScript expression for any frame, that also sees playground bindings and the
 * workbench's names.  Throws a `SyntaxError` with its place.
 */
export function compileExpression(
  code: string,
  { aliases, setup = {}, readOnly }: CompileOptions = {},
): string {
  const inObject = setup.object !== undefined
  const read = (method: string, name: string): string =>
    `(${run}.${method}('${name}',()=>${spellingOf(name, aliases)}))`
  const options = {
    expression: true,
    nativePrivates: !inObject && !setup.onCopy,
    readInPlace: readOnly ? read : undefined,
  }
  const rewritten = rewrite(parseExpression(code, inObject), options)
  const body = inObject ? `function(){return ${rewritten.text}}.call(${run}.self)` : rewritten.text.toString()
  return `${opening(rewritten, starting('lookup', setup), aliases)}${body})()`
}
