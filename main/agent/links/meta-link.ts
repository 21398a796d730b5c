import type { Control } from '../../../shared/links/outline'
import type { Reification } from '../../../shared/links/reifications'

export interface MetaLinkOptions {
  /** The reifications arrive as one array. */
  argsAsArray?: boolean
  /** The reifications arrive as one object, by name. */
  argsAsDictionary?: boolean
  /** The link removes itself after it first fires. */
  oneShot?: boolean
  /** The link does not fire while any link's meta-object is running. */
  metalevel?: boolean
  /** Installed, but silent. */
  disabled?: boolean
  /** Compile at once, rather than together with other links installed in the same tick. */
  compileOnLinkInstallation?: boolean
  /** Off reads `link.metaObject` at every hit. */
  inlineMetaObject?: boolean
  /** Off reads `link.condition` at every hit. */
  inlineCondition?: boolean
}

// biome-ignore lint/suspicious/noExplicitAny: the names of the parameters choose what arrives in them
type Callback = (...reifications: any[]) => unknown

export interface MetaLinkDefinition {
  /** An object, a function, or the name of a reification. */
  metaObject: Callback | object | Reification
  /** The method to call on the meta-object. Left out for a function. */
  selector?: string | symbol
  arguments?: readonly Reification[]
  control?: Control
  /** Its parameters' names choose reifications. */
  condition?: Callback
  /** Overrides the condition's parameter names. */
  conditionArguments?: readonly Reification[]
  options?: MetaLinkOptions
}

/** What an agent puts on a link that it has installed. */
export interface Installation {
  refresh(): void
  uninstall(): Promise<void>
}

/** The library and the agent each have a `MetaLink` class, so they know a link by registered symbols. */
export const installationKey = Symbol.for('chest-workbench.link.installation')
const brand = Symbol.for('chest-workbench.link')

function installationOf(link: MetaLink): Installation | undefined {
  return (link as { [installationKey]?: Installation })[installationKey]
}

/** Behaviour to attach to nodes of a method's syntax tree. It is checked when it is installed. */
export class MetaLink {
  metaObject: MetaLinkDefinition['metaObject']
  selector: MetaLinkDefinition['selector']
  arguments: readonly Reification[]
  control: Control
  condition: MetaLinkDefinition['condition']
  conditionArguments: MetaLinkDefinition['conditionArguments']
  options: MetaLinkOptions

  constructor(definition: MetaLinkDefinition) {
    if (typeof definition !== 'object' || definition === null)
      throw new TypeError('A MetaLink is made from an object such as { metaObject, selector, arguments }')
    this.metaObject = definition.metaObject
    this.selector = definition.selector
    this.arguments = definition.arguments ?? []
    this.control = definition.control ?? 'before'
    this.condition = definition.condition
    this.conditionArguments = definition.conditionArguments
    this.options = { ...definition.options }
    const unknown = Object.keys(definition).find((field) => !Object.hasOwn(this, field))
    if (unknown !== undefined)
      throw new TypeError(`A MetaLink has no '${unknown}'. It has: ${Object.keys(this).join(', ')}`)
    Object.defineProperty(this, brand, { value: true })
  }

  enable(): void {
    this.options.disabled = false
    installationOf(this)?.refresh()
  }

  disable(): void {
    this.options.disabled = true
    installationOf(this)?.refresh()
  }

  /** Takes the link off all its nodes. It stops firing at once. */
  uninstall(): Promise<void> {
    return installationOf(this)?.uninstall() ?? Promise.resolve()
  }
}

export function isMetaLink(value: unknown): value is MetaLink {
  return typeof value === 'object' && value !== null && Object.hasOwn(value, brand)
}
