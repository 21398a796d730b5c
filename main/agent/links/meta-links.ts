import type { FunctionOutline } from '../../../shared/links/outline'
import { refusal } from '../../../shared/links/refusal'
import { defineProperty, deleteProperty, isObject } from '../values/intrinsics'
import { classNameOf, functionNameOf } from '../values/properties'
import type { AstNode } from './ast'
import type { LinkRecord, Placement } from './link-record'
import {
  type Installation,
  installationKey,
  isMetaLink,
  type MetaLink,
  type MetaLinkOptions,
} from './meta-link'
import type { Compiling } from './methods/compiling'
import type { Reach } from './methods/reaches'
import { place } from './placing'
import type { Registry } from './registry'
import type { Attachment } from './runtime/behaviour'
import { optionsOf } from './runtime/link-options'
import { behaviourOf } from './runtime/meta-behaviour'
import { classOf } from './runtime/reifiers'

interface Installed {
  record: LinkRecord
  nodes: Map<AstNode, { placement: Placement; live: Promise<{ notes: string[] }> }>
}

function forcedOptions({ subject, name }: Reach): MetaLinkOptions {
  const owner = classOf(subject) as { metaLinkOptions?: Record<string, MetaLinkOptions> } | undefined
  const all = owner?.metaLinkOptions
  return isObject(all) && Object.hasOwn(all, name) ? { ...all[name] } : {}
}

function detailOf({ control, metaObject, selector }: MetaLink): string {
  const named = typeof metaObject === 'function' ? functionNameOf(metaObject) : undefined
  const receiver = isObject(metaObject) ? (named ?? classNameOf(metaObject) ?? 'object') : String(metaObject)
  if (selector !== undefined) return `${control} → ${receiver}.${String(selector)}`
  return `${control} → ${receiver === '' || receiver === 'metaObject' ? 'function' : receiver}`
}

/** The links that code makes with `new MetaLink`. */
export class MetaLinks {
  readonly #installed = new WeakMap<MetaLink, Installed>()
  #last = 0

  constructor(
    private readonly registry: Registry,
    private readonly compiling: Compiling,
  ) {}

  install(
    link: unknown,
    reach: Reach,
    id: number,
    node: AstNode,
    entity: AstNode,
  ): Promise<{ notes: string[] }> {
    if (!isMetaLink(link)) throw refusal('link() takes a MetaLink')
    const current = this.#current(link)
    const existing = current?.nodes.get(node)
    if (existing && current?.record.placements.has(existing.placement)) return existing.live

    const outline = reach.linked.outline as FunctionOutline
    const forced = forcedOptions(reach)
    const options = optionsOf(link.options, forced)
    const setting = {
      kind: node.kind,
      control: link.control,
      name: node.name,
      link,
      node,
      entity,
      parameters: outline.parameters,
    }
    const behaviour = behaviourOf(link, options, setting, (error) => record.fail(error))

    const installed = current ?? this.#open(link)
    const { record } = installed
    const attachment: Attachment = {
      ...behaviour,
      link: record,
      node,
      admits: reach.admits,
      silent: true,
      onFire: undefined,
    }
    let settle: (placement: Placement, failure?: string) => void
    const live = new Promise<{ notes: string[] }>((resolve, reject) => {
      settle = ({ notes }, failure) => (failure === undefined ? resolve({ notes }) : reject(refusal(failure)))
    })
    const done = (placement: Placement, failure?: string) => {
      this.#closeIfUnused(link, record)
      settle(placement, failure)
    }
    try {
      const placement = place(this.compiling, {
        record,
        reach,
        node: id,
        attachment,
        forcedDisabled: forced.disabled,
        done,
      })
      installed.nodes.set(node, { placement, live })
      if (options.oneShot)
        attachment.onFire = () => {
          record.discard(link.options.oneShot ? record.placements : [placement])
          this.#closeIfUnused(link, record)
        }
    } finally {
      this.#closeIfUnused(link, record)
    }
    if (options.compileOnLinkInstallation) this.compiling.send()
    return live
  }

  /** The panel can remove a link too. */
  #current(link: MetaLink): Installed | undefined {
    const installed = this.#installed.get(link)
    return installed && this.registry.find(installed.record.id) ? installed : undefined
  }

  #open(link: MetaLink): Installed {
    const record = this.registry.create(
      `meta:${++this.#last}`,
      'link',
      detailOf(link),
      !link.options.disabled,
    )
    record.onSwitch = (enabled) => {
      link.options.disabled = !enabled
    }
    const installation: Installation = {
      refresh: () => record.setEnabled(!link.options.disabled),
      uninstall: () =>
        new Promise((resolve, reject) => {
          let left = record.placements.size
          const done = (failure?: string): void => {
            if (failure !== undefined) reject(refusal(failure))
            else if (--left <= 0) resolve()
          }
          if (left === 0) done()
          for (const placement of [...record.placements]) record.remove(placement, done)
          this.#closeIfUnused(link, record)
        }),
    }
    defineProperty(link, installationKey, { value: installation, configurable: true })
    const installed = { record, nodes: new Map() }
    this.#installed.set(link, installed)
    return installed
  }

  #closeIfUnused(link: MetaLink, record: LinkRecord): void {
    if (record.placements.size > 0 || this.#installed.get(link)?.record !== record) return
    this.registry.remove(record)
    this.#installed.delete(link)
    deleteProperty(link, installationKey)
  }
}
