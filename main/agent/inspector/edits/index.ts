import type { AgentHandlers } from '../../../../shared/contract/define'
import type { inspectorAgentCalls } from '../../../../shared/contract/inspector'
import { WorkbenchError } from '../../../../shared/failure'
import type { Agent } from '../../core/agent'
import type { AgentLinks } from '../../links'
import { integrityOf } from '../../mirrors/slot-writing'
import type { AgentPlayground } from '../../playground'
import { isProxy } from '../../values/intrinsics'
import { propertyLabel } from '../../values/text'
import { Owned } from '../owned'
import { applyChange, editableObject } from './changes'
import { expressionOf } from './expression'
import { classNameOfHolder, installMethod, isClassOrPrototype, methodIn } from './methods'
import { restoring, type Undo } from './slot-edits'

type EditCall = `inspector.${'edit' | 'expression' | 'method' | 'install' | 'undo'}`

export interface Earlier {
  playground: AgentPlayground
  links: AgentLinks
}

/** Main lists the edits. Here is what undoes each, with the old values that it needs. */
export function editHandlers(
  agent: Agent,
  { playground, links }: Earlier,
): Pick<AgentHandlers<typeof inspectorAgentCalls>, EditCall> {
  const edits = new Owned<number, Undo>(agent)

  let lastDeclaration = 0
  playground.onDeclare((object, name) => {
    if (isProxy(object) || integrityOf(object)) return
    for (const owner of agent.handles.ownersOf(object).filter((each) => each.startsWith('inspector:'))) {
      const edit = --lastDeclaration
      edits.of(owner).set(edit, restoring(object, name))
      agent.emit('inspector.declared', {
        owner,
        edit,
        handle: agent.handles.handleOf(object, owner),
        name: propertyLabel(name),
      })
    }
  })

  return {
    'inspector.edit'({ owner, handle, edit, change }) {
      const object = editableObject(agent, handle)
      const { label, undo } = agent.limited(() => applyChange(agent, object, change))
      edits.of(owner).set(edit, undo)
      return label
    },

    'inspector.expression': ({ handle, row, part }) =>
      expressionOf(agent, editableObject(agent, handle), row, part),

    'inspector.method'({ owner, handle, ...slot }) {
      const object = editableObject(agent, handle)
      const { label, holder, callable } = methodIn(agent, object, slot)
      return {
        name: label,
        method: agent.handles.hold(owner, callable),
        home: agent.handles.hold(owner, holder),
        className: holder === object ? undefined : classNameOfHolder(holder),
        shared: isClassOrPrototype(object),
      }
    },

    'inspector.install'({ owner, handle, edit, method, scope, ...slot }) {
      const object = editableObject(agent, handle)
      const replacement = agent.handles.resolve(method)
      const undo = agent.limited(() =>
        installMethod(object, methodIn(agent, object, slot), replacement, scope, links.originalOf),
      )
      edits.of(owner).set(edit, undo)
    },

    'inspector.undo'({ owner, edit }) {
      const undo = edits.of(owner).get(edit)
      if (!undo) throw new WorkbenchError('UndoError', 'This edit has been undone already.')
      agent.limited(undo)
      edits.delete(owner, edit)
    },
  }
}
