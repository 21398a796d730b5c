import type { Protocol } from 'devtools-protocol'
import { type ScopeListing, scopeListingSchema } from '../../../shared/contract/debugger'
import type { ScopeRequest } from '../../../shared/debugger/agent-protocol'
import { WorkbenchError } from '../../../shared/failure'
import { asOwnScript } from '../../../shared/own-scripts'
import type { Owner } from '../../../shared/values/value'
import type { Target } from '../../targets/target'
import { debuggerLimits } from '../limits'
import { type Names, namesAt, noNames } from '../names/script-names'
import { positionOf, type Script } from '../sources/script'
import { readChecked } from './checked-reading'
import { argumentOf, callScopes, variableNamesOf } from './frame-calls'
import type { ProgramFrame } from './frames'

type Scope = Protocol.Debugger.Scope

/** What is shown as one scope. `Imports` has none of V8's. */
export interface ScopeGroup {
  name: string
  scopes: Scope[]
}

/** V8 releases this group when the pause ends. */
const forThePause = { objectGroup: 'backtrace', timeout: 1000 }
const readableName = /^(?!(?:await|yield|let|static|arguments|this)$)[$_\p{ID_Start}][$\p{ID_Continue}]*$/u
const titles: Partial<Record<Scope['type'], string>> = {
  module: 'Module',
  script: 'Script',
  global: 'Global',
  with: 'With',
}

/** A CommonJS module is a function's body, and tools wrap it in more. Only Jest names its wrapper. */
function isModuleWrapper({ name, startLocation }: Scope, script: Script): boolean {
  if (name === 'Object.<anonymous>') return true
  if (name || !startLocation || script.isModule || script.isCopy) return false
  const place = script.toOriginal(positionOf(startLocation))
  return !place || (place.line === 1 && place.column === 1)
}

/** A block's variables are shown with those of its function. */
export function scopeGroupsOf({ callFrame, script }: ProgramFrame): ScopeGroup[] {
  const groups: ScopeGroup[] = []
  let blocks: Scope[] = []
  const close = (name: string, ...last: Scope[]) => {
    groups.push({
      name: groups.length === 0 && name.startsWith('Closure') ? 'Local' : name,
      scopes: [...blocks, ...last],
    })
    blocks = []
  }
  for (const scope of callFrame.scopeChain) {
    const title = titles[scope.type]
    if (scope.type === 'local') close('Local', scope)
    else if (scope.type === 'closure' && isModuleWrapper(scope, script)) {
      if (groups.at(-1)?.name === 'Module') groups.at(-1)?.scopes.push(...blocks.splice(0), scope)
      else close('Module', scope)
    } else if (scope.type === 'closure')
      close(scope.name ? `Closure (${scope.name.slice(0, 100)})` : 'Closure', scope)
    else if (title === undefined) blocks.push(scope)
    else {
      if (blocks.length > 0) close('Closure')
      close(title, scope)
    }
  }
  const original = script.copyOf?.original ?? script
  if (original.mapped && !original.isModule) groups.splice(-1, 0, { name: 'Imports', scopes: [] })
  return groups
}

export function namesOf({ script, position, callFrame }: ProgramFrame): Promise<Names> {
  const functions = callFrame.scopeChain.flatMap(({ type, startLocation, endLocation }) =>
    (type === 'local' || type === 'closure') && startLocation && endLocation && !script.copyOf
      ? { start: positionOf(startLocation), end: positionOf(endLocation) }
      : [],
  )
  return namesAt(script, position, functions)
}

/** Spares the parse where nothing can have been renamed. */
export async function renamedNamesOf(frame: ProgramFrame): Promise<Names> {
  return (frame.script.copyOf?.original ?? frame.script).mapped ? namesOf(frame) : noNames
}

export interface ScopeReading {
  target: Target
  frame: ProgramFrame
  owner: Owner
  /** Code has run since the pause began, so V8's scope objects may be out of date. */
  written: boolean
  returned?: ScopeRequest['returned']
}

const isWhole = ({ type }: Scope) => type === 'global' || type === 'with'

/** Functions that read the group's variables afresh, but for those that an inner scope hides. */
async function readersFor(
  { target, frame }: ScopeReading,
  inner: Scope[],
  own: Scope[],
): Promise<string | undefined> {
  const names = await variableNamesOf(target, frame, [...inner, ...own])
  const hidden = new Set(names.slice(0, inner.length).flat())
  const readable = names
    .slice(inner.length)
    .flat()
    .filter((name) => !hidden.has(name) && readableName.test(name))
  const code = `({ __proto__: null, ${readable.map((name) => `['${name}']: () => ${name}`).join()} })`
  const { result, exceptionDetails } = await target.connection.send('Debugger.evaluateOnCallFrame', {
    ...forThePause,
    callFrameId: frame.callFrame.callFrameId,
    expression: asOwnScript(code, 'scopes'),
    silent: true,
  })
  return exceptionDetails ? undefined : result.objectId
}

/** Tools make getters of imports. V8 runs them only where they have no side effects, so halving finds the others. */
async function importObjects(
  reading: ScopeReading,
  imports: Names['imports'],
): Promise<Protocol.Runtime.CallArgument[]> {
  if (imports.length === 0) return []
  const expression = `({ __proto__: null, ${imports.map(([written, code]) => `['${written}']: ${code}`).join()} })`
  const objectId = await readChecked(reading.target, reading.frame, { ...forThePause, expression })
  if (objectId !== undefined) return [{ objectId }]
  if (imports.length === 1) return []
  const halves = [imports.slice(0, imports.length >> 1), imports.slice(imports.length >> 1)]
  return (await Promise.all(halves.map((half) => importObjects(reading, half)))).flat()
}

export async function listScope(reading: ScopeReading, index: number): Promise<ScopeListing> {
  const { target, frame, owner } = reading
  const groups = scopeGroupsOf(frame)
  const scopes = groups[index]?.scopes
  if (!scopes) throw new WorkbenchError('NoSuchScopeError', `The frame has no scope ${index}.`)
  const last = scopes.at(-1)
  const whole = last !== undefined && isWhole(last)
  const names = whole ? noNames : await renamedNamesOf(frame)

  const { this: receiver, returnValue } = frame.callFrame
  const extras = new Map<string, Protocol.Runtime.RemoteObject>()
  if (index === 0 && !whole && returnValue) extras.set('Return value', returnValue)
  if (index === 0 && !whole && receiver.type !== 'undefined') extras.set('this', receiver)

  const endOf = ({ endLocation }: Scope) =>
    endLocation && frame.script.inOriginalScript(positionOf(endLocation))?.position
  const owners = scopes.filter((scope) => scope === last || scope.type === 'closure')
  const request: ScopeRequest = {
    owner,
    whole,
    count: debuggerLimits.firstVariables,
    renames: owners.flatMap((scope) => names.renamesIn(index === 0 ? 'innermost' : endOf(scope))),
    extras: [...extras.keys()],
    returned: index === 0 ? reading.returned : undefined,
  }
  const inner = groups
    .slice(0, index)
    .flatMap((group) => group.scopes)
    .filter((scope) => !isWhole(scope))
  const readers = reading.written && last && !whole ? await readersFor(reading, inner, scopes) : undefined
  const objects = last
    ? scopes.map(({ object }) => argumentOf(object))
    : await importObjects(reading, names.imports.slice(0, debuggerLimits.firstVariables))
  const args = [
    { value: request },
    { objectId: readers },
    ...objects,
    ...[...extras.values()].map(argumentOf),
  ]
  return callScopes(target, frame, 'list', args, scopeListingSchema)
}
