import { parse, type Token, tokTypes } from 'acorn'
import type { Condition } from '../../../shared/contract/links'
import type { NodeKind } from '../../../shared/links/outline'
import { refusal } from '../../../shared/links/refusal'
import { type Reification, reificationsOf } from '../../../shared/links/reifications'
import { asOwnScript } from '../../../shared/own-scripts'
import type { Owner } from '../../../shared/values/value'
import { compileExpression } from '../../playground/compile'
import { namesIn } from '../../playground/free-names'
import { parseCode } from '../../playground/parse'
import { isPartOfNode, type Located, vmContextOf } from '../code/code'
import { aliasesOf } from '../compile/editing'
import type { LinkedTarget } from '../linked-target'
import { lenient } from '../syntax/parse'
import { variablesOf } from '../syntax/variables'

const offered: Reification[] = ['value', 'newValue', 'oldValue', 'receiver', 'name']

/** Code that is put into a function must not move that function's lines. */
export function onOneLine(expression: string): string {
  const code = `(${expression}\n)`
  const tokens: Token[] = []
  const semicolons = new Set<number>()
  parse(code, { ...lenient, onToken: tokens, onInsertedSemicolon: (offset) => semicolons.add(offset) })
  return tokens
    .map(({ start, end, type }, index) => {
      const spaced = type !== tokTypes.template && start > (tokens[index - 1]?.end ?? 0)
      const text = code.slice(start, end)
      return (
        (spaced ? ' ' : '') +
        (type === tokTypes.template ? text.replace(/\r?\n/g, '\\n') : text) +
        (semicolons.has(end) && end < code.length ? ';' : '')
      )
    })
    .join('')
}

function freeNamesOf(code: string): string[] {
  const { references } = namesIn(parseCode(`(${code.replace(/;\s*$/, '')}\n)`).program)
  return [...references].map(({ name }) => name)
}

/** The program's own variables come first. */
function reificationsIn(code: string, kind: NodeKind, variables: readonly string[]): Reification[] {
  const free = freeNamesOf(code)
  const available = reificationsOf(kind)
  return offered.filter(
    (name) => free.includes(name) && available.includes(name) && !variables.includes(name),
  )
}

/** Throws a `SyntaxError` if it is not one expression. */
export function checkCondition(code: string | undefined): void {
  if (code !== undefined) compileExpression(code)
}

/** For a node inside a function: compiled into it, so that it sees the variables there. */
export async function inlineCondition(
  linked: LinkedTarget,
  code: string,
  located: Located,
  kind: NodeKind,
  offset: number,
): Promise<Condition> {
  const aliases = await aliasesOf(linked, located, offset)
  const { declaredAt, free } = variablesOf(located.found.node)
  const uses = reificationsIn(code, kind, [...declaredAt(offset), ...free, ...Object.keys(aliases)])
  return { text: code, uses, inline: `(${uses.join()})=>${onOneLine(compileExpression(code, { aliases }))}` }
}

async function compiledGlobally({ target }: LinkedTarget, source: string, owner: Owner): Promise<string> {
  const { connection, agent } = target
  const request = {
    expression: asOwnScript(`(${source})`, 'condition'),
    objectGroup: owner,
    silent: true,
    disableBreaks: true,
  }
  const { result, exceptionDetails } = await connection.send('Runtime.evaluate', request)
  try {
    if (exceptionDetails)
      throw refusal(`The condition cannot be compiled here: ${result.description?.split('\n')[0]}`)
    return (await agent.adopt(result.objectId ?? '', owner)).handle
  } finally {
    await connection.send('Runtime.releaseObjectGroup', { objectGroup: owner })
  }
}

function compiledInClosure(
  linked: LinkedTarget,
  source: string,
  handle: string,
  located: Located,
  owner: Owner,
): Promise<string> {
  return new Promise((resolve, reject) => {
    const entered = linked.closures.enter({
      handle,
      located,
      needs: [],
      onPending: () =>
        reject(
          refusal(
            "This condition needs the method's closure, which is out of reach while the program is paused elsewhere",
          ),
        ),
      async use(frame) {
        const { objectId = '' } = await frame.evaluate(asOwnScript(`(${source})`, 'condition'))
        return (await linked.target.agent.adopt(objectId, owner, vmContextOf(located.script))).handle
      },
    })
    entered.then(resolve, reject)
  })
}

/** For a slot or a collection. `this` is the object. */
export async function watchCondition(
  linked: LinkedTarget,
  code: string,
  kind: NodeKind,
  owner: Owner,
): Promise<Condition> {
  const uses = reificationsIn(code, kind, [])
  return {
    text: code,
    uses,
    handle: await compiledGlobally(
      linked,
      `function(${uses.join()}){return ${compileExpression(code)}}`,
      owner,
    ),
  }
}

/** For a whole method. It sees the parameters by their names. */
export async function methodCondition(
  linked: LinkedTarget,
  code: string,
  handle: string,
  located: Located,
  owner: Owner,
): Promise<Condition> {
  const { parameters } = (await linked.code.outlined(located)).outline
  const names = parameters.map((name, index) => name || `__chest${index}`)
  const uses = reificationsIn(
    code,
    'method',
    names.map((name) => name.replace('...', '')),
  )
  const outer = freeNamesOf(code).filter(
    (name) => !names.includes(name) && !uses.includes(name as Reification) && !(name in globalThis),
  )
  const known = outer.length > 0 ? await aliasesOf(linked, located) : {}
  const aliases = Object.fromEntries(Object.entries(known).filter(([name]) => outer.includes(name)))
  const source = `function(${[...uses, '__chestArguments'].join()}){return function(${names.join()}){return ${compileExpression(code, { aliases })}}.apply(this,__chestArguments)}`

  const text = located.found.script.lines.text
  const needsClosure =
    /\.\s*#/.test(code) || (!isPartOfNode(located.script) && outer.some((name) => text.includes(name)))
  return {
    text: code,
    uses: [...uses, 'arguments'],
    handle: await (needsClosure
      ? compiledInClosure(linked, source, handle, located, owner)
      : compiledGlobally(linked, source, owner)),
  }
}
