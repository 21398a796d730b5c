import { type ParserOptions, parse, parseExpression } from '@babel/parser'
import type { Node } from '@babel/types'
import { clipboardId, defaultChestId } from '../../shared/chests/records'
import type { Mention } from '../../shared/chests/wire'

const options: ParserOptions = {
  sourceType: 'module',
  plugins: ['typescript'],
  errorRecovery: true,
  allowReturnOutsideFunction: true,
}

/** Code that does not parse names nothing. Running it reports the syntax error. */
function treeOf(code: string): Node | undefined {
  for (const read of [parse, parseExpression]) {
    try {
      return read(code, options) as Node
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error
    }
  }
  return undefined
}

function nodesOf(root: Node): Node[] {
  const nodes = [root]
  for (const node of nodes)
    for (const child of Object.values(node).flat()) if (typeof child?.type === 'string') nodes.push(child)
  return nodes
}

function literalOf(node: Node | undefined): string | undefined {
  if (node?.type === 'StringLiteral' || node?.type === 'NumericLiteral') return `${node.value}`
  if (node?.type === 'TemplateLiteral' && node.expressions.length === 0) return node.quasis[0]?.value.cooked
  return undefined
}

function memberOf(node: Node): { object: Node; name: string | undefined } | undefined {
  if (node.type !== 'MemberExpression' && node.type !== 'OptionalMemberExpression') return undefined
  const { object, property, computed } = node
  const name = !computed && property.type === 'Identifier' ? property.name : literalOf(property)
  return { object: object.type === 'TSNonNullExpression' ? object.expression : object, name }
}

/** `object.name('argument')`. */
function callOf(node: Node): { object: Node; name: string | undefined; argument: string } | undefined {
  if (node.type !== 'CallExpression' && node.type !== 'OptionalCallExpression') return undefined
  const member = memberOf(node.callee)
  const argument = literalOf(node.arguments[0])
  return member && argument !== undefined ? { ...member, argument } : undefined
}

function tableOf(node: Node): { weak: boolean } | undefined {
  if (node.type === 'Identifier') return node.name === 'Chest' ? { weak: false } : undefined
  const member = memberOf(node)
  if (member?.name === 'Chest') return { weak: false }
  return member?.name === 'weak' && tableOf(member.object) ? { weak: true } : undefined
}

function chestOf(node: Node, variables: Map<string, Mention['chest']>): Mention['chest'] | undefined {
  const table = tableOf(node)
  if (table) return { id: defaultChestId(table.weak) }
  if (node.type === 'Identifier') return variables.get(node.name)
  const call = callOf(node)
  if (call)
    return (call.name === 'named' || call.name === 'create') && tableOf(call.object)
      ? { name: call.argument }
      : undefined
  const member = memberOf(node)
  const owner = member && tableOf(member.object)
  if (owner && member.name === 'default') return { id: defaultChestId(owner.weak) }
  return owner && member.name === 'clipboard' ? { id: clipboardId } : undefined
}

/** The entries that code names literally, also through a variable that it sets to a chest. */
export function mentionsIn(code: string): Mention[] {
  const tree = code.includes('Chest') ? treeOf(code) : undefined
  const nodes = tree ? nodesOf(tree) : []
  const variables = new Map<string, Mention['chest']>()
  for (const node of nodes) {
    if (node.type !== 'VariableDeclarator' || node.id.type !== 'Identifier' || !node.init) continue
    const chest = chestOf(node.init, variables)
    if (chest) variables.set(node.id.name, chest)
  }
  return nodes.flatMap((node): Mention[] => {
    const call = callOf(node)
    const reading = call ?? memberOf(node)
    const reads = call ? ['at', 'fetch', 'inspectAt'] : ['last']
    const chest = reading && reads.includes(reading.name ?? '') && chestOf(reading.object, variables)
    return chest ? [{ chest, key: call?.argument, afresh: call?.name === 'fetch' }] : []
  })
}
