import { type Options, type Program, parse, type Token, tokenizer } from 'acorn'
import { transform } from 'sucrase'
import { WorkbenchError } from '../../shared/failure'
import { isIdentifier } from '../../shared/values/text'

/** JavaScript with the same lines as what the person typed. */
export interface Parsed {
  code: string
  program: Program
  /** Whether its columns are theirs too. */
  exact: boolean
}

const options: Options = {
  ecmaVersion: 'latest',
  ranges: true,
  locations: true,
  allowAwaitOutsideFunction: true,
  allowReturnOutsideFunction: true,
  allowImportExportEverywhere: true,
  allowSuperOutsideMethod: true,
  checkPrivateFields: false,
}

interface ParserError extends Error {
  loc?: { line: number; column: number }
  pos?: number
}

/** In an object's context a private slot may be named alone: `#total` for `this.#total`. */
function withExplicitThis(code: string): string {
  const tokens: Token[] = [...tokenizer(code, options)]
  if (tokens.some(({ type }) => type.keyword === 'class')) return code
  const isBare = ({ type }: Token, at: number): boolean =>
    type.label === 'privateId' &&
    !['.', '?.'].includes(tokens[at - 1]?.type.label ?? '') &&
    tokens[at + 1]?.type.keyword !== 'in'
  return tokens
    .filter(isBare)
    .reduceRight((text, { start }) => `${text.slice(0, start)}this.${text.slice(start)}`, code)
}

function withoutTypes(code: string): string {
  return transform(code, { transforms: ['typescript'], disableESTransforms: true, keepUnusedImports: true })
    .code
}

/** `a<T>(b)` is valid JavaScript too, but whoever writes it without spaces means TypeScript. */
const typeArguments = /\w<[\w\s,.[\]|<>]+>\(/

/** The ways to read the code, likeliest first. */
function readingsOf(code: string, inObject: boolean): (() => string)[] {
  const texts = /^\s*\{[\s\S]*\}\s*;?\s*$/.test(code) ? [`(${code.replace(/;\s*$/, '')}\n)`, code] : [code]
  return texts.flatMap((text) => {
    const plain = [() => text, () => withoutTypes(text)]
    if (typeArguments.test(text)) plain.reverse()
    return inObject ? [...plain, () => withoutTypes(withExplicitThis(text))] : plain
  })
}

/** Accepts JavaScript and TypeScript. `{ a: 1 }` is an object, not a block. */
export function parseCode(given: string, inObject = false): Parsed {
  const errors: ParserError[] = []
  for (const read of readingsOf(given, inObject)) {
    try {
      const code = read()
      return { code, program: parse(code, options), exact: code === given }
    } catch (error) {
      errors.push(error as ParserError)
    }
  }
  // The reading that got furthest is the one that was meant.
  const lineOf = (error: ParserError): number => error.loc?.line ?? 0
  const furthest = errors.reduce((best, error) => (lineOf(error) > lineOf(best) ? error : best))
  throw new WorkbenchError('SyntaxError', furthest.message.replace(/ \(\d+:\d+\)$/, ''), {
    line: Math.min(furthest.loc?.line ?? 1, given.split('\n').length),
    column: (furthest.loc?.column ?? 0) + 1,
  })
}

export function isVariableName(name: string): boolean {
  try {
    return isIdentifier(name) && !!parse(`let ${name}`, { ...options, sourceType: 'module' })
  } catch {
    return false // A reserved word.
  }
}
