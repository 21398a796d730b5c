import { type Runtime, Session } from 'node:inspector'
import { getHeapStatistics } from 'node:v8'
import { messageOf } from '../../../../shared/failure'
import { asOwnScript, ownScriptPrefix } from '../../../../shared/own-scripts'
import { snapshotLimits } from '../../../../shared/snapshot/limits'
import { withHiddenProperties } from '../../values/hidden-properties'
import { getPrototypeOf, isObject } from '../../values/intrinsics'
import { OwnSession, parcelName, withParcel } from '../../values/own-session'
import { classOfPrototype, functionNameOf, ownValue } from '../../values/properties'
import { standInClasses } from './stand-ins'

const session = new OwnSession()
const scriptUrls = new Map<string, string>()
/** The thread's own. */
const mainContext = 1

interface Scripts {
  urls: Map<string, string>
  /** The `vm` contexts that have code, the newest last. */
  vmContexts: number[]
}

/** Every function of one context. V8 collects garbage first, so classes that were replaced are gone. */
function functionsIn(contextId: number): object[] {
  const parcel = { prototypeOf: getPrototypeOf, functions: [] }
  const evaluate = (code: string) => {
    const reply = session.post<Runtime.EvaluateReturnType>('Runtime.evaluate', {
      expression: asOwnScript(code, 'classes'),
      contextId,
      includeCommandLineAPI: contextId !== mainContext,
      silent: true,
    })
    return reply?.exceptionDetails ? undefined : reply?.result.objectId
  }
  // Handles cannot cross contexts, but modules can.
  const reach =
    contextId === mainContext
      ? parcelName
      : `require('node:vm').runInThisContext('${parcelName}','${ownScriptPrefix}classes')`
  try {
    withParcel(parcel, () => {
      const [objectId, prototypeObjectId] = [evaluate(reach), evaluate(`${reach}.prototypeOf(()=>{})`)]
      // The context has a `require` of its own that gives no modules. Its classes are reported as missing.
      if (!objectId || !prototypeObjectId) return
      const found = session.post<Runtime.QueryObjectsReturnType>('Runtime.queryObjects', {
        prototypeObjectId,
      })
      session.post('Runtime.callFunctionOn', {
        objectId,
        functionDeclaration: asOwnScript('function(found){this.functions=found}', 'classes'),
        arguments: [{ objectId: found?.objects.objectId }],
      })
    })
  } catch (error) {
    // A context that nothing else held was collected by an earlier search.
    if (!messageOf(error).includes('Cannot find context')) throw error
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

/** Only the Debugger domain knows a script's URL and context. It tells them all as it is enabled. */
function listScripts(): Scripts {
  const urls = new Map<string, string>()
  const contexts = new Set<number>()
  const listener = new Session()
  listener.connect()
  try {
    listener.on('Debugger.scriptParsed', ({ params: { scriptId, url, executionContextId } }) => {
      urls.set(scriptId, url)
      if (executionContextId > mainContext) contexts.add(executionContextId)
    })
    listener.post('Debugger.enable')
  } finally {
    listener.disconnect()
  }
  return { urls, vmContexts: [...contexts].sort((a, b) => a - b) }
}

function isClass(callable: object): boolean {
  const prototype = ownValue(callable, 'prototype')
  return isObject(prototype) && classOfPrototype(prototype) === callable && !standInClasses.has(callable)
}

/** The program's classes with these names. Node's and the workbench's own namesakes do not count. */
export function loadedClasses(names: ReadonlySet<string>): object[] {
  const isWanted = (callable: object) =>
    typeof callable === 'function' && names.has(functionNameOf(callable)) && isClass(callable)
  const inMain = functionsIn(mainContext).filter(isWanted)
  // Listing the scripts takes long in a large program, so it is left out where it can tell nothing new.
  const scripts = getHeapStatistics().number_of_native_contexts > 1 ? listScripts() : undefined
  const searched = scripts?.vmContexts.slice(-snapshotLimits.searchedContexts) ?? []
  const candidates = [...inMain, ...searched.flatMap((id) => functionsIn(id).filter(isWanted))].flatMap(
    (owner) => {
      const script = scriptIdOf(owner)
      return script === undefined ? [] : [{ owner, script }]
    },
  )
  const unknown = candidates.map(({ script }) => script).filter((script) => !scriptUrls.has(script))
  if (unknown.length > 0) {
    const { urls } = scripts ?? listScripts()
    for (const script of unknown) scriptUrls.set(script, urls.get(script) ?? '')
  }
  const ownScript = candidates.length > 0 ? scriptIdOf(loadedClasses) : undefined
  return candidates
    .filter(({ script }) => {
      const url = scriptUrls.get(script) ?? ''
      return !url.startsWith('node:') && !(script === ownScript && url.includes('chest-workbench'))
    })
    .map(({ owner }) => owner)
}
