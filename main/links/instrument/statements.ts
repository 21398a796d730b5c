import type { AnyNode } from 'acorn'
import type { SitePlan } from '../../../shared/links/outline'
import type { Rewriter } from './rewriter'

const lists = new Set(['BlockStatement', 'SwitchCase'])

export function emitStatement(
  rewriter: Rewriter,
  node: AnyNode,
  site: SitePlan,
  emitItself: () => void,
): void {
  const { out } = rewriter
  const hit = rewriter.temporary()
  // Braces in a list of statements would hide what the statement declares.
  const braced = !lists.has(rewriter.parentOf(node)?.type ?? '')
  out.writeAt(node.start, `${braced ? '{' : ''}${hit}=${rewriter.hitOn(site, node)},${hit}.begin();`)
  if (site.instead) out.write(`${hit}.replace(()=>{`)
  emitItself()
  if (site.instead) out.write('})')
  out.write(';')
  out.writeAt(node.end - 1, `${hit}.after();${braced ? '}' : ''}`)
}

/** The value of a `return`, or of an arrow function with no braces. */
export function emitReturned(rewriter: Rewriter, node: AnyNode, site: SitePlan, emitValue: () => void): void {
  const hit = rewriter.temporary()
  rewriter.out.write(`(${hit}=${rewriter.hitOn(site, node)},${hit}.beginRead(),${hit}.read(`)
  if (site.instead) rewriter.out.write(`${hit}.replace(()=>`)
  emitValue()
  rewriter.out.write(site.instead ? ')))' : '))')
}

export function emitReturn(
  rewriter: Rewriter,
  node: Extract<AnyNode, { type: 'ReturnStatement' }>,
  site: SitePlan,
): void {
  const { out } = rewriter
  const { argument } = node
  // In an async generator, `return undefined` takes one tick more than `return`.
  const bare = !argument && !site.instead
  out.writeAt(node.start, bare ? '{' : 'return ')
  emitReturned(rewriter, node, site, () => (argument ? rewriter.emitValue(argument) : out.write('void 0')))
  out.write(bare ? ';return}' : ';')
}
