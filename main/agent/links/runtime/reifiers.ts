import type { Control, NodeKind } from '../../../../shared/links/outline'
import type { Reification } from '../../../../shared/links/reifications'
import { isObject } from '../../values/intrinsics'
import { classOfPrototype, prototypesOf } from '../../values/properties'
import type { AstNode } from '../ast'
import type { MetaLink } from '../meta-link'
import { caller } from './callers'
import type { Hit } from './hit'

/** What is known about a link's place before any hit. */
export interface Setting {
  kind: NodeKind
  control: Control
  name: string | undefined
  link?: MetaLink
  node?: AstNode
  entity?: AstNode
  parameters?: readonly string[]
}

export type Reifier = (hit: Hit) => unknown

export function classOf(object: unknown): object | undefined {
  if (!isObject(object)) return undefined
  if (typeof object === 'function') return object
  return [object, ...prototypesOf(object)].map(classOfPrototype).find(Boolean)
}

export function variablesOf(hit: Hit, parameters: readonly string[] = []): Record<string, unknown> {
  const { scope } = hit
  const given = hit.arguments ?? []
  if (!scope) {
    return Object.fromEntries(
      parameters.flatMap((name, index) => {
        if (name === '') return []
        return [name.startsWith('...') ? [name.slice(3), given.slice(index)] : [name, given[index]]]
      }),
    )
  }
  return Object.fromEntries(
    (scope() as string[]).flatMap((name) => {
      try {
        return [[name, scope(name)]]
      } catch {
        // It is not initialised yet, so it is not among the variables.
        return []
      }
    }),
  )
}

function valueReifier({ kind, control }: Setting): Reifier {
  if (kind === 'assignment') return control === 'after' ? (hit) => hit.newValue : (hit) => hit.oldValue
  return control === 'instead' ? (hit) => hit.originalValue?.() : (hit) => hit.value
}

const named = ({ name }: Setting): Reifier => (name === undefined ? (hit) => hit.key : () => name)

/** Each makes the function that computes one reification, so that a link pays only for those it asks for. */
export const reifiers: Record<Reification, (setting: Setting) => Reifier> = {
  object: () => (hit) => hit.object,
  link:
    ({ link }) =>
    () =>
      link,
  node:
    ({ node }) =>
    () =>
      node,
  entity:
    ({ entity }) =>
    () =>
      entity,
  class: () => (hit) => classOf(hit.object),
  context:
    ({ node, entity, parameters }) =>
    (hit) => ({
      name: entity?.name,
      file: node?.file,
      line: node?.line,
      variables: variablesOf(hit, parameters),
    }),
  selector: named,
  name: named,
  arguments: () => (hit) => hit.arguments,
  receiver: () => (hit) => hit.receiver,
  sender: ({ kind, node, entity }) =>
    kind === 'call' ? () => ({ name: entity?.name, file: node?.file, line: node?.line }) : caller,
  value: valueReifier,
  oldValue: () => (hit) => hit.oldValue,
  newValue: () => (hit) => hit.newValue,
  proceed: () => (hit) => hit.proceed,
}
