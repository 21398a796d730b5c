import type { AnyNode } from 'acorn'
import type { FoundFunction } from './parse'

/** The name that a key spells out, if it does. */
function keyName(key: AnyNode, computed: boolean): string | undefined {
  if (key.type === 'Literal') return String(key.value)
  if (key.type === 'PrivateIdentifier') return `#${key.name}`
  return key.type === 'Identifier' && !computed ? key.name : undefined
}

/** The part of a node that has its name, if that is not the node itself. */
function namedPartOf(node: AnyNode): AnyNode | undefined {
  switch (node.type) {
    case 'CallExpression':
    case 'NewExpression':
      return node.callee
    case 'AssignmentExpression':
      return node.left
    case 'UpdateExpression':
      return node.argument
    case 'VariableDeclarator':
      return node.id
    // Transpilers call an import as `(0, module.name)()`.
    case 'SequenceExpression':
      return node.expressions.at(-1)
    default:
      return undefined
  }
}

/** The last name in what is called, assigned or read: `total` in `this.cart.total`. */
export function nameOf(node: AnyNode): string | undefined {
  if (node.type === 'Identifier') return node.name
  if (node.type === 'MemberExpression') return keyName(node.property, node.computed)
  if ('callee' in node && node.callee.type === 'CallExpression') return undefined
  const part = namedPartOf(node)
  return part && nameOf(part)
}

/** Where a node's name stands. Unlike its start, no other node of its kind shares that. */
export function nameOffsetOf(node: AnyNode): number {
  if (node.type === 'MemberExpression') return node.property.start
  const part = namedPartOf(node)
  return part ? nameOffsetOf(part) : node.start
}

/** A callee as V8 prints it in "… is not a function". */
export function calleeText(node: AnyNode): string {
  switch (node.type) {
    case 'Identifier':
      return node.name
    case 'ThisExpression':
      return 'this'
    case 'Literal':
      return JSON.stringify(node.value ?? null, (_, value) =>
        typeof value === 'bigint' ? `${value}` : value,
      )
    case 'CallExpression':
      return `${calleeText(node.callee)}(...)`
    case 'SequenceExpression':
      return `(${node.expressions.map(calleeText).join(' , ')})`
    case 'MemberExpression': {
      const spelled = node.property.type !== 'Literal' || typeof node.property.value === 'string'
      const name = spelled ? keyName(node.property, node.computed) : undefined
      const access =
        name === undefined
          ? `${node.optional ? '?.' : ''}[${calleeText(node.property)}]`
          : `${node.optional ? '?.' : '.'}${name}`
      return calleeText(node.object) + access
    }
    default:
      return '(intermediate value)'
  }
}

/** The variable that holds the function from its declaration on. */
export function variableOf({ node, ancestors }: FoundFunction): string | undefined {
  if (node.type === 'FunctionDeclaration') return node.id?.name
  const holder = holderOf(node, ancestors)
  if (holder?.type === 'VariableDeclarator') return nameOf(holder)
  return holder?.type === 'AssignmentExpression' && holder.left.type === 'Identifier'
    ? holder.left.name
    : undefined
}

/** The key of the slot that the source puts the function in. */
export function slotNameOf({ node, ancestors }: FoundFunction): string | undefined {
  const holder = holderOf(node, ancestors)
  if (
    holder?.type === 'MethodDefinition' ||
    holder?.type === 'Property' ||
    holder?.type === 'PropertyDefinition'
  )
    return keyName(holder.key, holder.computed)
  return holder?.type === 'AssignmentExpression' && holder.left.type === 'MemberExpression'
    ? nameOf(holder)
    : undefined
}

function holderOf(node: AnyNode, ancestors: AnyNode[]): AnyNode | undefined {
  const parent = ancestors.at(-1)
  // esbuild keeps a function's name by passing it through `__name`.
  const kept =
    parent?.type === 'CallExpression' && nameOf(parent) === '__name' && parent.arguments[0] === node
  return kept ? ancestors.at(-2) : parent
}

/** `Cart.total`, for a person to read. */
export function titleOf(found: FoundFunction): string {
  const name = slotNameOf(found) ?? variableOf(found) ?? found.node.id?.name ?? '(anonymous)'
  const owner = found.ancestors.at(-3)
  if (owner?.type !== 'ClassDeclaration' && owner?.type !== 'ClassExpression') return name
  const className = nameOf(owner.id ?? (found.ancestors.at(-4) as AnyNode))
  return className ? `${className}.${name}` : name
}

export function parametersOf({ node }: FoundFunction): string[] {
  return node.params.map((parameter) => {
    const bound = parameter.type === 'AssignmentPattern' ? parameter.left : parameter
    if (bound.type === 'RestElement')
      return bound.argument.type === 'Identifier' ? `...${bound.argument.name}` : ''
    return bound.type === 'Identifier' ? bound.name : ''
  })
}
