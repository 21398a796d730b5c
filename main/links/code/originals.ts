import { type ParserPlugin, parse } from '@babel/parser'
import type { AnyNode, Program } from 'acorn'
import { Lines } from '../syntax/lines'
import { nameOf, nameOffsetOf } from '../syntax/names'
import type { SyntaxNode } from '../syntax/nodes'
import type { ParsedScript } from '../syntax/parse'

/** The source that a script was generated from. `undefined` for a language that is not JavaScript or TypeScript. */
export function parseOriginal(file: string, text: string): ParsedScript | undefined {
  const plugins: ParserPlugin[] = [
    ['estree', { classFeatures: true }],
    'typescript',
    'decorators-legacy',
    'decoratorAutoAccessors',
  ]
  // In a .ts file, `<T>x` is a cast.
  if (!/\.[cm]?ts$/.test(file)) plugins.push('jsx')
  try {
    const { program } = parse(text, {
      sourceType: 'unambiguous',
      errorRecovery: true,
      attachComment: false,
      plugins,
    })
    return { lines: new Lines(text), program: program as unknown as Program }
  } catch (error) {
    if (error instanceof SyntaxError) return undefined
    throw error
  }
}

const startOf = (node: AnyNode): number => node.start
const sameName = (a: AnyNode, b: AnyNode): boolean => nameOf(a) === nameOf(b)
const sameType = (a: AnyNode, b: AnyNode): boolean => a.type === b.type

/** Surest first. A tool may have renamed a variable, or turned an import into a member of its module. */
const passes = [
  { anchor: nameOffsetOf, agree: (a: AnyNode, b: AnyNode) => sameName(a, b) && sameType(a, b) },
  { anchor: nameOffsetOf, agree: sameName },
  { anchor: startOf, agree: sameName },
  { anchor: nameOffsetOf, agree: sameType },
  { anchor: startOf, agree: sameType },
]

/** Pairs the nodes of generated code with those of its original. What a tool added finds no partner. */
export function pairNodes(
  generated: readonly SyntaxNode[],
  original: readonly SyntaxNode[],
  toOriginal: (offset: number) => number | undefined,
): Map<SyntaxNode, SyntaxNode> {
  const pairs = new Map<SyntaxNode, SyntaxNode>()
  const taken = new Set<SyntaxNode>()
  for (const { anchor, agree } of passes) {
    const byPlace = new Map<string, SyntaxNode[]>()
    for (const node of original) {
      const key = `${node.kind} ${anchor(node.syntax)}`
      byPlace.set(key, [...(byPlace.get(key) ?? []), node])
    }
    for (const node of generated) {
      if (pairs.has(node)) continue
      const candidates = byPlace.get(`${node.kind} ${toOriginal(anchor(node.syntax))}`)
      const partner = candidates?.find(
        (candidate) => !taken.has(candidate) && agree(node.syntax, candidate.syntax),
      )
      if (!partner) continue
      pairs.set(node, partner)
      taken.add(partner)
    }
  }
  return pairs
}
