import type { AnyNode, MemberExpression } from 'acorn'
import { hitParameter, hooks, type Rewriter } from './rewriter'

/** Code that names a variable or a slot, given the variable of the hit that holds its object and key. */
export type Access = (hit: string) => string

/** Evaluates a member's object and key, once, into a hit. What it writes ends with a comma. */
export function emitReference(rewriter: Rewriter, node: AnyNode, hit: string): Access {
  const { out, text } = rewriter
  if (node.type !== 'MemberExpression') return () => text.slice(node.start, node.end)

  const isSuper = node.object.type === 'Super'
  out.write(`${hit}.receiver=`)
  if (isSuper) out.write('this')
  else rewriter.emitValue(node.object)
  if (node.computed) {
    out.write(`,${hit}.key=`)
    rewriter.emitValue(node.property)
  }
  out.write(',')
  out.writeAt(node.property.start, '')

  const name = text.slice(node.property.start, node.property.end)
  return (holder) => {
    const object = isSuper ? 'super' : `${holder}.receiver`
    if (rewriter.isRedirected(node)) return `${hooks.member}(${object},${privateAccessors(name)}).value`
    return node.computed ? `${object}[${holder}.key]` : `${object}.${name}`
  }
}

function privateAccessors(name: string): string {
  return `${JSON.stringify(name)},o=>o.${name},(o,v)=>o.${name}=v`
}

/** A `#private` member cannot be replaced in its slot, so its uses are sent through the agent. */
export function emitRedirected(rewriter: Rewriter, node: MemberExpression): void {
  const parent = rewriter.parentOf(node)
  const called =
    (parent?.type === 'CallExpression' && parent.callee === node) ||
    (parent?.type === 'TaggedTemplateExpression' && parent.tag === node)
  const name = rewriter.text.slice(node.property.start, node.property.end)
  rewriter.out.writeAt(node.start, `(${hooks.member}(`)
  rewriter.emitValue(node.object)
  rewriter.out.writeAt(node.property.start, `,${privateAccessors(name)}).${called ? 'bound' : 'value'})`)
}

export function emitRead(rewriter: Rewriter, node: AnyNode, hit: string): void {
  let access = emitReference(rewriter, node, hit)
  const parent = rewriter.parentOf(node)
  // `typeof` may name a variable that does not exist.
  if (node.type === 'Identifier' && parent?.type === 'UnaryExpression' && parent.operator === 'typeof')
    access = () => `(typeof ${node.name}==='undefined'?void 0:${node.name})`
  rewriter.out.write(
    `${hit}.read(${hit}.beginRead()?${hit}.replace(${hitParameter}=>${access(hitParameter)}):${access(hit)})`,
  )
}
