import { refusal } from '../../../../shared/links/refusal'
import type { MetaLinkOptions } from '../meta-link'

const defaults: Required<MetaLinkOptions> = {
  argsAsArray: false,
  argsAsDictionary: false,
  oneShot: false,
  metalevel: false,
  disabled: false,
  compileOnLinkInstallation: false,
  inlineMetaObject: true,
  inlineCondition: true,
}

/** Later layers overlay earlier ones. */
export function optionsOf(...layers: MetaLinkOptions[]): Required<MetaLinkOptions> {
  const options = { ...defaults }
  for (const [name, value] of layers.flatMap((layer) => Object.entries(layer))) {
    if (!Object.hasOwn(defaults, name))
      throw refusal(`There is no option '${name}'. The options are: ${Object.keys(defaults).join(', ')}`)
    if (value === undefined) continue
    if (typeof value !== 'boolean') throw refusal(`The option '${name}' must be true or false`)
    options[name as keyof MetaLinkOptions] = value
  }
  if (options.argsAsArray && options.argsAsDictionary)
    throw refusal('argsAsArray and argsAsDictionary cannot both be on')
  return options
}
