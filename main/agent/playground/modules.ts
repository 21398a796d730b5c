import Module, { createRequire, isBuiltin } from 'node:module'
import { dirname, join } from 'node:path'
import { types } from 'node:util'
import { asOwnScript } from '../../../shared/own-scripts'

type Namespace = Record<string, unknown>
interface Compilable {
  exports: unknown
  _compile(source: string, file: string): void
}

/** `import()` fails in an evaluation, but works in a module, which resolves from where it says it is. */
function importerBeside(file: string): (specifier: string, options?: unknown) => Promise<Namespace> {
  const name = join(dirname(file), 'chest-workbench-import.cjs')
  const module = new Module(name) as unknown as Compilable
  module._compile(
    asOwnScript('module.exports=(specifier,options)=>import(specifier,options)', 'import'),
    name,
  )
  return module.exports as ReturnType<typeof importerBeside>
}

function requireAsNamespace(file: string, specifier: string): Namespace {
  const exported: unknown = createRequire(file)(specifier)
  return types.isModuleNamespaceObject(exported)
    ? (exported as Namespace)
    : { ...(exported as object), default: exported }
}

const needsRealImport = [
  'ERR_REQUIRE_ESM',
  'ERR_REQUIRE_ASYNC_MODULE',
  'ERR_PACKAGE_PATH_NOT_EXPORTED',
  'MODULE_NOT_FOUND',
]

/** A paused program cannot finish an import, so there `require` stands in where it can. */
export function importFrom(
  file: string,
  specifier: string,
  paused: boolean,
  options?: unknown,
): Promise<Namespace> {
  if (!paused && !isBuiltin(specifier)) return importerBeside(file)(specifier, options)
  try {
    return Promise.resolve(requireAsNamespace(file, specifier))
  } catch (error) {
    const code = (error as NodeJS.ErrnoException).code ?? ''
    const isMissing = code === 'MODULE_NOT_FOUND' && !/^(file|data):/.test(specifier)
    return needsRealImport.includes(code) && !isMissing
      ? importerBeside(file)(specifier, options)
      : Promise.reject(error)
  }
}

export function exportOf(namespace: Namespace, name: string, specifier: string): unknown {
  if (name in namespace) return namespace[name]
  const whole: Namespace = Object(namespace.default)
  if (name in whole) return whole[name]
  throw new SyntaxError(`The module '${specifier}' has no export named '${name}'`)
}
