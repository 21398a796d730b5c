import type { Connection } from '../cdp/connection'

/** `bare`: it waits for a debugger before Node has set itself up, as builds without a startup snapshot do. */
type Readiness = 'ready' | 'busy' | 'bare'

/**
 * A message can interrupt Node while it starts or loads one of its own modules, and the agent's imports would
 * then find things half made. Sent as source, so it uses nothing from outside itself.
 */
function readiness(): Readiness {
  const names = ['prepareStackTrace', 'stackTraceLimit'] as const
  const originals = names.map((name) => Object.getOwnPropertyDescriptor(Error, name))
  const replacements = [(_error: Error, sites: NodeJS.CallSite[]) => sites.join('\n'), 200]
  for (const [at, name] of names.entries())
    Reflect.defineProperty(Error, name, { value: replacements[at], configurable: true })
  try {
    const stack = `${new Error().stack}`
    if (/compileForInternalLoader|node:internal\/bootstrap\/|^node:internal\/main\/\w+:1:/m.test(stack))
      return 'busy'
    return typeof process === 'undefined' && typeof setTimeout === 'undefined' ? 'bare' : 'ready'
  } finally {
    for (const [at, name] of names.entries()) {
      const original = originals[at]
      if (original) Reflect.defineProperty(Error, name, original)
      else Reflect.deleteProperty(Error, name)
    }
  }
}

/** An expression that gives the value of `code` if the thread is ready for it, and otherwise its readiness. */
export function whenReady(code: string): string {
  return `((state)=>state==='ready'?(${code}):state)((${readiness})())`
}

/**
 * Lets a bare thread set itself up, and makes it wait again where other builds do: at the start of Node's main
 * script. The caller ends with `Debugger.disable`.
 */
export async function advanceToMainScript(connection: Connection): Promise<void> {
  await Promise.all([
    connection.send('Debugger.enable', {}),
    connection.send('Debugger.setBreakpointByUrl', {
      urlRegex: '^node:internal/main/',
      lineNumber: 0,
      condition: "void internalBinding('inspector').waitForDebugger()",
    }),
  ])
  await connection.send('Runtime.runIfWaitingForDebugger')
}
