import Module from 'node:module'
import { compileFunction } from 'node:vm'
import { internalSlotsOf } from '../values/internal-slots'
import { isObject } from '../values/intrinsics'
import { ownValue } from '../values/properties'

function fromClosure(neighbour: unknown, name: string): unknown {
  const scopes = isObject(neighbour) ? internalSlotsOf(neighbour).map(({ value }) => value) : []
  return scopes.map((scope) => (isObject(scope) ? ownValue(scope, name) : undefined)).find(isObject)
}

/** Node's own functions that run between compiling a function's body and calling it, in Node 20 to 26. */
export function loaderFunctions(): Record<'commonJs' | 'compileFunction', unknown> {
  return {
    commonJs: fromClosure(ownValue(Module, '_initPaths'), 'maybeCacheSourceMap'),
    compileFunction: fromClosure(compileFunction, 'registerImportModuleDynamically'),
  }
}
