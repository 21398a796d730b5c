import type { FunctionOutline, NodeOutline } from '../../../shared/links/outline'
import { refusal } from '../../../shared/links/refusal'
import { functionSource } from '../values/intrinsics'
import { classOfPrototype } from '../values/properties'
import type { LinkRecord, Placement } from './link-record'
import type { Compiling } from './methods/compiling'
import type { Demand } from './methods/linked-function'
import type { Reach } from './methods/reaches'
import { checkReplaceable } from './methods/slots'
import type { Attachment } from './runtime/behaviour'

export function unseenPrivateUse(name: string): string {
  return `The constructor or an initialiser also uses ${name}. Those uses are not seen.`
}

/** What callers a wrapper cannot reach. */
function notesOn({ name, slots, privateRoutes }: Reach): string[] {
  if (privateRoutes) return privateRoutes.routeOf(name).usedOutsideMethods ? [unseenPrivateUse(name)] : []
  const holder = slots[0]?.holder
  const owner = holder && (typeof holder === 'function' ? holder : classOfPrototype(holder))
  if (!owner)
    return [
      `Code that took its own reference to ${name || 'this function'} earlier, such as a callback or a destructured require, still calls the original.`,
    ]
  return functionSource(owner).includes(`${name}.bind(`)
    ? [`Copies of ${name} that were bound earlier still call the original.`]
    : []
}

export function titleOfNode(reach: Reach, { kind, name, range }: NodeOutline): string {
  if (kind === 'method') return reach.title
  return `${reach.title} › ${name === undefined ? `${kind}, line ${range.line}` : kind === 'call' ? `${name}()` : kind === 'read' ? name : `${name} =`}`
}

export interface Placing {
  record: LinkRecord
  reach: Reach
  node: number
  attachment: Attachment
  forcedDisabled?: boolean
  notes?: string[]
  /** Called when the link is live, or has been taken off again because it cannot be. */
  done(placement: Placement, failure?: string): void
}

/** Puts a link on one node. What can be refused at once is refused before anything changes. */
export function place(compiling: Compiling, placing: Placing): Placement {
  const { record, reach, node, attachment } = placing
  const { linked, subject, slots, privateRoutes, name } = reach
  const outline = linked.outline as FunctionOutline
  const nodeOutline = outline.nodes[node] as NodeOutline
  const variable =
    reach.byVariable && outline.variable !== undefined && (slots.length === 0 || outline.variable === name)

  if (attachment.control === 'instead' && nodeOutline.irreplaceable)
    throw refusal(`A link cannot run instead of this ${nodeOutline.kind}: ${nodeOutline.irreplaceable}`)
  if (Object.isFrozen(subject) && (slots.length > 0 || privateRoutes))
    throw refusal(`Cannot link '${name}': the object is frozen`)
  slots.forEach(checkReplaceable)
  if (!variable && !privateRoutes && slots.length === 0)
    throw refusal(
      `${reach.title} is in no slot or variable that could be given a linked copy. Link it through the object that holds it`,
    )

  const demand: Demand = { slots, variable, privateNames: [], attached: { node, attachment } }
  const functions = [linked, ...(privateRoutes?.want(demand, name) ?? [])]
  linked.add(demand)
  const placement: Placement = {
    attachment,
    title: titleOfNode(reach, nodeOutline),
    range: nodeOutline.range,
    notes: [...notesOn(reach), ...(placing.notes ?? [])],
    pending: true,
    forcedDisabled: placing.forcedDisabled,
    undo(done) {
      linked.remove(demand)
      privateRoutes?.release(demand)
      compiling.request([linked], done)
    },
  }
  record.add(placement)

  compiling.request(functions, (compileFailure) => {
    const failure = compileFailure ?? (variable && slots.length === 0 ? linked.unbindable : undefined)
    placement.pending = false
    if (failure !== undefined) record.discard([placement])
    else record.changed()
    placing.done(placement, failure)
  })
  return placement
}
