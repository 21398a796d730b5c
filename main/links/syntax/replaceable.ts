import type { AnyNode } from 'acorn'
import { childrenOf, isFunction } from './tree'

interface Targets {
  loop: boolean
  breakable: boolean
  labels: string[]
}

/** `proceed` runs a node in a function of its own. This says why a node cannot run there, if it cannot. */
export function whyIrreplaceable(node: AnyNode): string | undefined {
  if (node.type === 'VariableDeclaration' || node.type === 'ClassDeclaration')
    return 'it declares a name; link the assignment inside it'
  return escapeIn(node, { loop: false, breakable: false, labels: [] })
}

function escapeIn(node: AnyNode, targets: Targets): string | undefined {
  if (node.type === 'FunctionDeclaration') return 'it declares a function, which may be hoisted out of it'
  if (isFunction(node)) return undefined
  switch (node.type) {
    case 'AwaitExpression':
      return 'it awaits'
    case 'YieldExpression':
      return 'it yields'
    case 'ReturnStatement':
      return 'it returns; link the return inside it'
    case 'BreakStatement':
    case 'ContinueStatement': {
      const unlabelled = node.type === 'BreakStatement' ? targets.breakable : targets.loop
      return (node.label ? targets.labels.includes(node.label.name) : unlabelled)
        ? undefined
        : 'it jumps out of itself'
    }
    case 'VariableDeclaration':
      if (node.kind === 'var') return 'it declares a variable of the whole function'
      if (node.kind === 'await using') return 'it awaits'
      break
    case 'ForOfStatement':
      if (node.await) return 'it awaits'
  }
  const loop = targets.loop || /^(For|While|DoWhile)/.test(node.type)
  const inner: Targets = {
    loop,
    breakable: targets.breakable || loop || node.type === 'SwitchStatement',
    labels: node.type === 'LabeledStatement' ? [...targets.labels, node.label.name] : targets.labels,
  }
  for (const child of childrenOf(node)) {
    const reason = escapeIn(child, inner)
    if (reason) return reason
  }
  return undefined
}
