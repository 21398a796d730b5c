import { type Runtime, Session } from 'node:inspector'
import { asOwnScript } from '../../../../shared/own-scripts'
import { withHiddenProperties } from '../../values/hidden-properties'
import { isObject } from '../../values/intrinsics'
import { OwnSession, parcelName, withParcel } from '../../values/own-session'
import { classOfPrototype, functionNameOf, ownValue } from '../../values/properties'
import { standInClasses } from './stand-ins'

const session = new OwnSession()
const scriptUrls = new Map<string, string>()

/** Every function on the heap. V8 collects garbage first, so classes that were replaced are gone. */
function allFunctions(): object[] {
  const parcel = { prototype: Function.prototype, functions: [] }
  try {
    withParcel(parcel, () => {
      const expression = asOwnScript(`${parcelName}.prototype`, 'classes')
      const prototypeObjectId = session.post<Runtime.EvaluateReturnType>('Runtime.evaluate', { expression })
        ?.result.objectId
      const found = session.post<Runtime.QueryObjectsReturnType>('Runtime.queryObjects', {
        prototypeObjectId,
      })
      session.post('Runtime.callFunctionOn', {
        objectId: found?.objects.objectId,
        functionDeclaration: asOwnScript(`function(){${parcelName}.functions=this}`, 'classes'),
      })
    })
  } finally {
    session.close()
  }
  return parcel.functions
}

/** `undefined` for a function that is built into V8. */
function scriptIdOf(callable: object): string | undefined {
  return withHiddenProperties(callable, ({ internalProperties = [] }) => {
    const location = internalProperties.find(({ name }) => name === '[[FunctionLocation]]')
    return (location?.value?.value as { scriptId: string } | undefined)?.scriptId
  })
}

/** Only the Debugger domain knows a script's URL. It tells them all as it is enabled. */
function learnScriptUrls(wanted: Set<string>): void {
  const listener = new Session()
  listener.connect()
  try {
    listener.on('Debugger.scriptParsed', ({ params: { scriptId, url } }) => {
      if (wanted.has(scriptId)) scriptUrls.set(scriptId, url)
    })
    listener.post('Debugger.enable')
  } finally {
    listener.disconnect()
  }
}

function isClass(callable: object): boolean {
  const prototype = ownValue(callable, 'prototype')
  return isObject(prototype) && classOfPrototype(prototype) === callable && !standInClasses.has(callable)
}

/** The program's classes with these names. Node's and the workbench's own namesakes do not count. */
export function loadedClasses(names: ReadonlySet<string>): object[] {
  const candidates = allFunctions()
    .filter(
      (callable) =>
        typeof callable === 'function' && names.has(functionNameOf(callable)) && isClass(callable),
    )
    .flatMap((owner) => {
      const script = scriptIdOf(owner)
      return script === undefined ? [] : [{ owner, script }]
    })
  const unknown = new Set(candidates.map(({ script }) => script).filter((script) => !scriptUrls.has(script)))
  if (unknown.size > 0) learnScriptUrls(unknown)
  const ownScript = candidates.length > 0 ? scriptIdOf(loadedClasses) : undefined
  return candidates
    .filter(({ script }) => {
      const url = scriptUrls.get(script) ?? ''
      return !url.startsWith('node:') && !(script === ownScript && url.includes('chest-workbench'))
    })
    .map(({ owner }) => owner)
}
