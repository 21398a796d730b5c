import type { AnyNode, MemberExpression } from 'acorn'
import type { NodeKind } from '../../../shared/links/outline'
import { childrenOf, type FunctionNode, isClass, isFunction } from './tree'

export interface SyntaxNode {
  kind: NodeKind
  /** For the return of an arrow function with no braces, its expression. */
  syntax: AnyNode
  parent?: SyntaxNode
}

export interface FunctionNodes {
  /** In source order, the method first. */
  nodes: SyntaxNode[]
  /** The uses of `#private` names. */
  privateUses: MemberExpression[]
}

const notSteps = new Set(['BlockStatement', 'EmptyStatement', 'FunctionDeclaration'])

function isStep(node: AnyNode): boolean {
  if (notSteps.has(node.type) || (node.type === 'ExpressionStatement' && node.directive !== undefined))
    return false
  return node.type.endsWith('Statement') || node.type.endsWith('Declaration')
}

/**
 * The nodes that can take a link. Parameters, classes and `with` bodies have none, and neither has what
 * would change its meaning if it were wrapped, such as a direct `eval` or the operand of `delete`.
 */
export function nodesOf(root: FunctionNode): FunctionNodes {
  const method: SyntaxNode = { kind: 'method', syntax: root }
  const nodes = [method]
  const privateUses: MemberExpression[] = []

  function add(kind: NodeKind, syntax: AnyNode, parent: SyntaxNode): SyntaxNode {
    const node = { kind, syntax, parent }
    nodes.push(node)
    return node
  }

  function visitAll(list: readonly AnyNode[], parent: SyntaxNode): void {
    for (const node of list) visit(node, parent)
  }

  function visit(node: AnyNode, parent: SyntaxNode): void {
    visitParts(node, isStep(node) ? add('statement', node, parent) : parent)
  }

  /** Something that is written to, called or deleted rather than read. */
  function visitReference(node: AnyNode, parent: SyntaxNode): void {
    switch (node.type) {
      case 'Identifier':
        break
      case 'MemberExpression':
        if (node.property.type === 'PrivateIdentifier') privateUses.push(node)
        visitAll(node.computed ? [node.object, node.property] : [node.object], parent)
        break
      case 'ChainExpression':
        visitAroundChain(node.expression, parent)
        break
      case 'AssignmentPattern':
        visitReference(node.left, parent)
        visit(node.right, parent)
        break
      case 'Property':
        if (node.computed) visit(node.key, parent)
        visitReference(node.value, parent)
        break
      case 'VariableDeclaration':
        for (const { id } of node.declarations) visitReference(id, parent)
        break
      case 'ObjectPattern':
      case 'ArrayPattern':
      case 'RestElement':
        for (const child of childrenOf(node)) visitReference(child, parent)
        break
      default:
        visit(node, parent)
    }
  }

  /** An optional chain that is itself a reference has to stay in one piece. */
  function visitAroundChain(node: AnyNode, parent: SyntaxNode): void {
    if (node.type === 'MemberExpression') {
      visitAroundChain(node.object, parent)
      if (node.computed) visit(node.property, parent)
    } else if (node.type === 'CallExpression') {
      visitAroundChain(node.callee, parent)
      visitAll(node.arguments, parent)
    }
  }

  function visitParts(node: AnyNode, parent: SyntaxNode): void {
    if (isClass(node)) return
    if (isFunction(node)) {
      visit(node.body, node.body.type === 'BlockStatement' ? parent : add('return', node.body, parent))
      return
    }
    switch (node.type) {
      case 'Identifier':
        if (node.name !== 'undefined') add('read', node, parent)
        break
      case 'MemberExpression':
        visitReference(node, add('read', node, parent))
        break
      case 'CallExpression':
      case 'NewExpression': {
        const { callee } = node
        const fixed =
          callee.type === 'ChainExpression' || (callee.type === 'Identifier' && callee.name === 'eval')
        const call = fixed ? parent : add('call', node, parent)
        visitReference(callee, call)
        visitAll(node.arguments, call)
        break
      }
      case 'AssignmentExpression': {
        const assignment = add('assignment', node, parent)
        visitReference(node.left, assignment)
        visit(node.right, assignment)
        break
      }
      case 'UpdateExpression':
        visitReference(node.argument, add('assignment', node, parent))
        break
      case 'VariableDeclaration':
        for (const declarator of node.declarations) {
          const assigns = declarator.init && !node.kind.endsWith('using')
          const assignment = assigns ? add('assignment', declarator, parent) : parent
          visitReference(declarator.id, assignment)
          if (declarator.init) visit(declarator.init, assignment)
        }
        break
      case 'ReturnStatement':
        visitAll(childrenOf(node), add('return', node, parent))
        break
      case 'UnaryExpression':
        if (node.operator === 'delete') visitReference(node.argument, parent)
        else visit(node.argument, parent)
        break
      case 'TaggedTemplateExpression':
        visitReference(node.tag, parent)
        visit(node.quasi, parent)
        break
      case 'Property':
        visitAll(node.computed ? [node.key, node.value] : [node.value], parent)
        break
      case 'ForInStatement':
      case 'ForOfStatement':
        visitReference(node.left, parent)
        visitAll([node.right, node.body], parent)
        break
      case 'ForStatement':
        for (const part of [node.init, node.test, node.update]) if (part) visitParts(part, parent)
        visit(node.body, parent)
        break
      case 'CatchClause':
        if (node.param) visitReference(node.param, parent)
        visit(node.body, parent)
        break
      // `continue label` needs the loop to stand right behind its label.
      case 'LabeledStatement':
        visitParts(node.body, parent)
        break
      case 'WithStatement':
        visit(node.object, parent)
        break
      case 'BreakStatement':
      case 'ContinueStatement':
      case 'MetaProperty':
        break
      default:
        visitAll(childrenOf(node), parent)
    }
  }

  visitParts(root, method)
  return { nodes, privateUses }
}
