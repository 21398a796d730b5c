import type { NodePick } from '../../../shared/contract/links'
import type { NodeKind, NodeOutline } from '../../../shared/links/outline'
import { refusal } from '../../../shared/links/refusal'
import { quoted } from '../../../shared/values/text'
import type { SlotKey } from '../../../shared/values/value'
import type { Run } from '../../parts'
import { isVariableName } from '../../playground/parse'
import { partOf } from '../code/classes'
import { withOwner } from '../code/heap'
import type { LinkedTarget } from '../linked-target'
import { liveFunctionsOf } from './live-functions'
import { describeSlot } from './object-links'
import { findPick, whyUnreachable } from './source-install'

const suggested: Record<NodeKind, string[]> = {
  method: ['object', 'arguments', 'value'],
  call: ['receiver', 'arguments', 'value'],
  assignment: ['oldValue', 'newValue'],
  read: ['object', 'value'],
  return: ['object', 'value'],
  statement: ['context'],
}

function draft(
  ast: string,
  node: Pick<NodeOutline, 'kind' | 'name'> & { line?: number; skip?: number },
): string {
  const { kind, name, line, skip = 0 } = node
  const query = [
    `kind: '${kind}'`,
    ...(name === undefined ? [] : [`name: ${quoted(name)}`]),
    `line: ${line}`,
  ].join(', ')
  const parameters = suggested[kind]
    .map((reification) => (reification === 'arguments' ? 'args' : reification))
    .join(', ')
  return [
    `const method = await ${ast}`,
    ...(kind === 'method' ? [] : [`const node = method.find({ ${query} })[${skip}]`]),
    'const link = new MetaLink({',
    `  metaObject: (${parameters}) => console.log(${parameters}),`,
    `  arguments: [${suggested[kind].map(quoted).join(', ')}],`,
    `  control: '${kind === 'statement' ? 'before' : 'after'}',`,
    '})',
    `await ${kind === 'method' ? 'method' : 'node'}.link(link)`,
    '',
  ].join('\n')
}

/** The playground has no way into a module, so the draft starts from a binding. */
async function bind({ target }: LinkedTarget, run: Run, handle: string, wish: string): Promise<string> {
  const name = isVariableName(wish) ? wish : 'linked'
  await run('playground.bind', { name, ref: { target: target.id, handle }, fromChest: false })
  return name
}

export function draftForPick(linked: LinkedTarget, run: Run, pick: NodePick): Promise<string> {
  const { target, debug } = linked
  return withOwner(target, async (owner) => {
    const script = (await debug.scriptsOfFile(target.id, pick.range.file)).at(-1)
    if (!script) throw refusal('The program has not loaded this file')
    const matches = await findPick(linked, run, script, pick)
    const live = await liveFunctionsOf(linked, matches, owner)
    const chosen = live.find(({ source }) => source.found.member) ?? live[0]
    if (!chosen) throw refusal(whyUnreachable(matches))

    const { source, holders, member, handle } = chosen
    const [holder] = holders
    const { nodes } = source.outline
    const node = nodes[source.node] as NodeOutline
    const alike = nodes.filter(
      ({ kind, name, range }) =>
        kind === node.kind &&
        range.line === node.range.line &&
        (node.name === undefined || name === node.name),
    )
    const part = partOf(source.found)
    const selector = (key: string): string => quoted(part === 'set' ? `set ${key}` : key)
    const [className] = pick.within.includes('.') ? pick.within.split('.') : []

    const isStatic = source.found.member?.type === 'MethodDefinition' && source.found.member.static
    const holderName = className && source.found.member && (isStatic ? className : `${className}Prototype`)

    let ast: string
    if (member)
      ast = `reflect(${await bind(linked, run, member.class, className ?? 'Linked')}${member.static ? '' : '.prototype'}).ast(${selector(member.name)})`
    else if (holder)
      ast = `reflect(${await bind(linked, run, holder.handle, holderName || `${holder.key}Holder`)}).ast(${selector(holder.key)})`
    else ast = `reflect(${await bind(linked, run, handle, `${nodes[0]?.name}Function`)}).ast()`
    return draft(ast, { ...node, line: node.range.line, skip: alike.indexOf(node) })
  })
}

export function draftForSlot(linked: LinkedTarget, run: Run, handle: string, slot: SlotKey): Promise<string> {
  return withOwner(linked.target, async (owner) => {
    await describeSlot(linked, handle, slot, owner)
    await linked.target.agent.call('links.functionIn', { handle, slot, owner })
    const name = slot.kind === 'property' || slot.kind === 'private' ? slot.name : undefined
    const holder = await bind(linked, run, handle, `${name?.replace('#', '')}Holder`)
    const selector =
      slot.kind === 'symbol'
        ? await bind(linked, run, slot.handle, 'linkedKey')
        : quoted(slot.kind === 'item' ? String(slot.index) : slot.name)
    return draft(`reflect(${holder}).ast(${selector})`, { kind: 'method' })
  })
}
