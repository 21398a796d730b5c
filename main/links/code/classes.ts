import type { AnyNode, ClassBody } from 'acorn'
import type { Part, PrivateMember } from '../../../shared/contract/links'
import { refusal } from '../../../shared/links/refusal'
import type { Target } from '../../targets/target'
import { type FoundFunction, functionAt } from '../syntax/parse'
import { isClass, pathTo, walk } from '../syntax/tree'
import type { Code } from './code'
import { HeapSearch, withOwner } from './heap'

export function partOf({ member }: FoundFunction): Part {
  return member?.kind === 'get' || member?.kind === 'set' ? member.kind : 'value'
}

/** The constructor and the initialisers cannot be compiled again. */
function namesUsedOutsideMethods(body: ClassBody): Set<string> {
  const names = new Set<string>()
  for (const member of body.body) {
    if (member.type === 'MethodDefinition' && member.kind !== 'constructor') continue
    walk(member, (node) => {
      if (node.type === 'MemberExpression' && node.property.type === 'PrivateIdentifier')
        names.add(`#${node.property.name}`)
    })
  }
  return names
}

/** Tells the agent about a class's private members. Nothing refers to its private methods but the class's scope. */
export async function describeClass(target: Target, code: Code, handle: string): Promise<void> {
  const { script, parsed, offset } = await code.scriptAt(await code.locationOf(handle))
  const declaration = pathTo(parsed.program, offset).findLast(isClass) as
    | (AnyNode & { body: ClassBody })
    | undefined
  if (!declaration) throw refusal(`The class was not found in ${script.url}`)
  const usedOutside = namesUsedOutsideMethods(declaration.body)
  const declared = declaration.body.body.flatMap((member) => {
    if (member.type === 'StaticBlock' || member.key.type !== 'PrivateIdentifier') return []
    const found = member.type === 'MethodDefinition' ? functionAt(parsed, member.value.start) : undefined
    return { name: `#${member.key.name}`, static: member.static, found }
  })

  await withOwner(target, async (owner) => {
    const functions = declared.flatMap(({ found }) => found ?? [])
    const closures =
      functions.length > 0 ? await new HeapSearch(target, code, script, owner).closuresOf(functions) : []
    if (closures.some(({ length }) => length !== 1))
      throw refusal('This class has been defined more than once, so its private methods cannot be told apart')
    const members: PrivateMember[] = declared.map(({ found, ...member }) => ({
      ...member,
      part: found ? partOf(found) : 'value',
      handle: found && closures[functions.indexOf(found)]?.[0],
      usedOutsideMethods: usedOutside.has(member.name),
    }))
    await target.agent.call('links.learnClass', { handle, members })
  })
}
