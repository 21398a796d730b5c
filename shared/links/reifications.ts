import type { Control, NodeKind } from './outline'

const everywhere = ['object', 'link', 'node', 'context', 'class', 'entity'] as const
const onInvocation = ['selector', 'arguments', 'receiver', 'sender'] as const

const byKind = {
  method: onInvocation,
  call: onInvocation,
  statement: [],
  assignment: ['name', 'newValue', 'oldValue', 'value'],
  read: ['name', 'value'],
  return: ['value'],
} as const satisfies Record<NodeKind, readonly string[]>

export type Reification = (typeof everywhere)[number] | (typeof byKind)[NodeKind][number] | 'proceed'

/** With no control, all that some link on this kind of node could ask for. */
export function reificationsOf(kind: NodeKind, control?: Control): Reification[] {
  const names: Reification[] = [...everywhere, ...byKind[kind]]
  if ((kind === 'method' || kind === 'call') && (control ?? 'after') === 'after') names.push('value')
  if ((control ?? 'instead') === 'instead') names.push('proceed')
  return names
}
