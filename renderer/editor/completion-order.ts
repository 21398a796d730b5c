import type { Completion } from '../../shared/contract/playground'

const origins: Completion['origin'][] = [
  'key',
  'chest',
  'variable',
  'binding',
  'property',
  'method',
  'workbench',
  'global',
]

/** Sorts the nearest names first; private ones after public ones, and last what every object has. */
export function sortKeyOf({ name, origin }: Completion): string {
  const isCommon = (origin === 'property' || origin === 'method') && name in Object.prototype
  return `${Number(isCommon)}${origins.indexOf(origin)}${Number(/^[#_]/.test(name))}${name}`
}
