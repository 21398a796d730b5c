import { WorkbenchError } from '../../../../shared/failure'
import { inspectorLimits } from '../../../../shared/inspector/limits'
import { apply, isObject, isProxy } from '../../values/intrinsics'
import { ownKeysOf } from '../../values/own-keys'
import { classOfPrototype, ownValue, prototypesOf } from '../../values/properties'
import { clipped } from '../../values/text'

const viewsKey = Symbol.for('chest.views')

type View = (subject: unknown) => unknown

/** The views that an object and its classes offer, by title, found without running anything. The nearest wins. */
export function customViewsOf(value: unknown): Map<string, View> {
  const views = new Map<string, View>()
  if (!isObject(value) || isProxy(value) || typeof value === 'function') return views
  const offering = [
    value,
    ...prototypesOf(value).flatMap((prototype) => [prototype, classOfPrototype(prototype)]),
  ]
  for (const offerer of offering) {
    const table = offerer && ownValue(offerer, viewsKey)
    if (!isObject(table)) continue
    for (const name of ownKeysOf(table)) {
      const view = ownValue(table, name)
      if (typeof name !== 'string' || typeof view !== 'function') continue
      const title = clipped(name, 40)
      if (!views.has(title) && views.size < inspectorLimits.customViews) views.set(title, view as View)
    }
  }
  return views
}

export function runCustomView(value: unknown, title: string): unknown {
  const view = customViewsOf(value).get(title)
  if (!view)
    throw new WorkbenchError('ViewNotFoundError', `This object no longer offers the view “${title}”.`)
  return apply(view, value, [value])
}
