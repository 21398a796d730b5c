import { types } from 'node:util'
import type { Part, Watched, WindowLink } from '../../../shared/contract/links'
import { detailOf } from '../../../shared/links/detail'
import type { FunctionOutline, NodeOutline } from '../../../shared/links/outline'
import { refusal } from '../../../shared/links/refusal'
import type { SlotKey } from '../../../shared/values/value'
import { isCopyByV8 } from '../values/internal-slots'
import { apply, getOwnPropertyDescriptor, isArray, isProxy } from '../values/intrinsics'
import type { LinkRecord, Placement } from './link-record'
import type { Compiling } from './methods/compiling'
import type { PrivateRoutes } from './methods/private-routes'
import { holderOf, labelOf, type Reach, type Reaches } from './methods/reaches'
import { place, titleOfNode, unseenPrivateUse } from './placing'
import type { Attachment, Behaviour } from './runtime/behaviour'
import type { Hit } from './runtime/hit'
import { watchCollection } from './watches/collection'
import { isWatchedField, watchField } from './watches/field'
import { type Services, type Situation, windowBehaviour } from './window-actions'

type SlotWatch = Extract<Watched, { on: 'read' | 'write' }>

function attachmentOf(behaviour: Behaviour, link: LinkRecord, admits?: Attachment['admits']): Attachment {
  return { ...behaviour, link, admits, silent: true, onFire: undefined }
}

/** Links and watchpoints made from the window. All of it is synchronous, so it also works while paused. */
export class WindowLinks {
  constructor(
    private readonly reaches: Reaches,
    private readonly compiling: Compiling,
    private readonly services: Services,
  ) {}

  keyOf(subject: object, slot: SlotKey): string | symbol {
    if (slot.kind === 'symbol') return this.services.resolve(slot.handle) as symbol
    if (slot.kind === 'internal')
      throw refusal(`${slot.name} is kept by the engine, which tells nobody when it is used`)
    if (slot.kind !== 'item') return slot.name
    if (isArray(subject) || types.isTypedArray(subject)) return String(slot.index)
    throw refusal(
      'One entry cannot be watched alone. Watch the Map or Set for additions and removals, with a condition on `name`',
    )
  }

  reachOf(subject: object, slot: SlotKey, part?: Part): Reach {
    if (slot.kind === 'private') return this.reaches.ofPrivate(subject, slot.name, part)
    return this.reaches.ofSlot(subject, { key: this.keyOf(subject, slot), part })
  }

  /** The getter or the setter of a slot that is no field. */
  accessorOf(subject: object, slot: SlotKey, on: SlotWatch['on']): Reach | undefined {
    const key = this.keyOf(subject, slot)
    const parts = this.#routesOf(subject, slot)?.routeOf(String(key)).parts
    const holder = holderOf(subject, key)
    const halves =
      parts ?? (holder && !isWatchedField(holder, key) ? getOwnPropertyDescriptor(holder, key) : undefined)
    if (!halves?.get && !halves?.set) return undefined
    const part = on === 'read' ? 'get' : 'set'
    if (!halves[part])
      throw refusal(
        `Cannot watch '${String(key)}': it has no ${part}ter, so it is never ${on === 'read' ? 'read' : 'written'}`,
      )
    return this.reachOf(subject, slot, part)
  }

  #routesOf(subject: object, slot: SlotKey): PrivateRoutes | undefined {
    return slot.kind === 'private'
      ? this.reaches.routesOf(this.reaches.declarerOf(subject, slot.name))
      : undefined
  }

  addOnNode(link: WindowLink, reach: Reach, node: number, notes: string[] = []): void {
    const { nodes, parameters } = reach.linked.outline as FunctionOutline
    const outline = nodes[node] as NodeOutline
    const { kind, name, range } = outline
    const situation = {
      kind,
      name,
      parameters,
      title: titleOfNode(reach, outline),
      place: `${range.file}:${range.line}`,
    }
    this.#adding(link, 'link', detailOf(link.action, link.condition?.text), (record) =>
      this.#place(record, reach, node, windowBehaviour(link, situation, record, this.services), notes),
    )
  }

  addOnObject(link: WindowLink, subject: object, watched: Watched, label = labelOf(subject)): void {
    if (isProxy(subject)) throw refusal('A proxy has no slots of its own. Watch its target')
    if (isCopyByV8(subject))
      throw refusal(
        "This is the engine's copy of some variables, and the program does not use it. Link the assignment or the read in the source",
      )
    if (watched.on === 'call') {
      const own = this.reachOf(subject, watched.slot)
      const holder = own.slots[0]?.holder ?? own.linked.home
      const ofClass = watched.wholeClass && holder ? this.reachOf(holder, watched.slot) : undefined
      this.addOnNode(link, ofClass ?? (own.admits ? { ...own, title: `${label}.${own.name}` } : own), 0)
      return
    }
    const kind = link.action.kind === 'history' ? 'history' : 'watch'
    this.#adding(link, kind, detailOf(link.action, link.condition?.text, watched.on), (record) => {
      if (watched.on !== 'change') return this.#watchSlot(link, record, subject, watched, label)
      const attachment = this.#watching(link, record, {
        kind: 'assignment',
        name: undefined,
        title: label,
        place: label,
      })
      const note = 'Calls such as Map.prototype.set.call(map, …) go past the watch.'
      record.add(placementOf(attachment, label, [note], watchCollection(subject, attachment)))
    })
  }

  /** A link that could not be put anywhere leaves nothing behind. */
  #adding(
    link: WindowLink,
    kind: LinkRecord['kind'],
    detail: string,
    add: (record: LinkRecord) => void,
  ): void {
    const { registry } = this.services
    const known = registry.find(link.id)
    const record =
      known ??
      registry.create(link.id, link.action.kind === 'evaluate' ? 'hidden' : kind, detail, link.enabled)
    try {
      add(record)
    } catch (error) {
      if (!known) registry.remove(record)
      throw error
    }
  }

  #place(record: LinkRecord, reach: Reach, node: number, behaviour: Behaviour, notes: string[]): void {
    place(this.compiling, {
      record,
      reach,
      node,
      notes,
      attachment: attachmentOf(behaviour, record, reach.admits),
      done: (_, failure) => failure !== undefined && record.placements.size === 0 && record.stop(failure),
    })
  }

  #watching(
    link: WindowLink,
    record: LinkRecord,
    situation: Situation,
    admits?: Attachment['admits'],
  ): Attachment {
    return attachmentOf(windowBehaviour(link, situation, record, this.services), record, admits)
  }

  #watchSlot(
    link: WindowLink,
    record: LinkRecord,
    subject: object,
    { on, slot }: SlotWatch,
    label: string,
  ): void {
    const key = this.keyOf(subject, slot)
    const name = String(key)
    const title = slot.kind === 'item' || slot.kind === 'symbol' ? `${label}[${name}]` : `${label}.${name}`
    const situation: Situation = { kind: on === 'read' ? 'read' : 'assignment', name, title, place: title }
    const routes = this.#routesOf(subject, slot)
    const holder = holderOf(subject, key)
    const accessor = this.accessorOf(subject, slot, on)

    if (accessor) {
      const getter = routes
        ? routes.routeOf(name).parts.get?.original
        : getOwnPropertyDescriptor(holder as object, key)?.get
      const reach = { ...accessor, title }
      this.#place(
        record,
        reach,
        0,
        throughAccessor(windowBehaviour(link, situation, record, this.services), on, getter),
        [],
      )
    } else if (routes) {
      this.#watchPrivateField(
        record,
        routes,
        name,
        on,
        title,
        this.#watching(link, record, situation, (owner) => owner === subject),
      )
    } else if (holder === subject) {
      const attachment = this.#watching(link, record, situation)
      record.add(placementOf(attachment, title, [], watchField(subject, key, on, attachment)))
    } else
      throw refusal(
        `Cannot watch '${name}': ${holder ? 'it is inherited. Watch it on the prototype that has it' : 'the object has no such slot'}`,
      )
  }

  #watchPrivateField(
    record: LinkRecord,
    routes: PrivateRoutes,
    name: string,
    on: SlotWatch['on'],
    title: string,
    attachment: Attachment,
  ): void {
    const route = routes.routeOf(name)
    if (route.parts.value) throw refusal(`${name} is a method. Watch its calls`)
    const site = on === 'read' ? route.reads : route.writes
    const users = routes.want(attachment, name)
    site.add(attachment)
    const placement = placementOf(
      attachment,
      title,
      route.usedOutsideMethods ? [unseenPrivateUse(name)] : [],
      () => {
        site.remove(attachment)
        routes.release(attachment)
      },
    )
    placement.pending = true
    record.add(placement)
    this.compiling.request(users, (failure) => {
      placement.pending = false
      record.changed()
      if (failure === undefined) return
      record.discard()
      record.stop(failure)
    })
  }
}

function placementOf(attachment: Attachment, title: string, notes: string[], end: () => void): Placement {
  return {
    attachment,
    title,
    notes,
    pending: false,
    undo(done) {
      end()
      done()
    },
  }
}

/** Makes a call of a getter or a setter look like the read or the write that it is. */
function throughAccessor(behaviour: Behaviour, on: SlotWatch['on'], getter: object | undefined): Behaviour {
  if (on === 'read') return { ...behaviour, control: 'after' }
  const test = (hit: Hit): unknown => {
    hit.newValue = hit.arguments?.[0]
    if (getter && behaviour.uses.has('oldValue'))
      hit.oldValue = apply(getter as () => unknown, hit.receiver, [])
    return behaviour.test ? behaviour.test(hit) : true
  }
  return { ...behaviour, control: 'before', test }
}
