import { isAbsolute } from 'node:path'
import { pathToFileURL } from 'node:url'
import { GenMapping, maybeAddMapping, toEncodedMap } from '@jridgewell/gen-mapping'
import { eachMapping, TraceMap } from '@jridgewell/trace-mapping'
import { ownScriptPrefix } from '../../../shared/own-scripts'
import type { Debugger, LoadedScript } from '../../debugger/api'
import type { Target } from '../../targets/target'
import type { Factory } from '../instrument/instrument'
import type { ClosureFrame } from './closure-frame'

/** A source map from a copy straight to the original sources, as a data URL. */
function mapToOriginals(script: LoadedScript, mappings: string): string {
  const map = new GenMapping()
  eachMapping(new TraceMap({ version: 3, names: [], sources: ['script'], mappings }), (mapping) => {
    const place =
      mapping.originalLine === null
        ? undefined
        : script.toOriginal({ lineNumber: mapping.originalLine - 1, columnNumber: mapping.originalColumn })
    if (!place) return
    maybeAddMapping(map, {
      generated: { line: mapping.generatedLine, column: mapping.generatedColumn },
      source: isAbsolute(place.file) ? pathToFileURL(place.file).href : place.file,
      original: { line: place.line, column: place.column - 1 },
    })
  })
  return `data:application/json;base64,${Buffer.from(JSON.stringify(toEncodedMap(map))).toString('base64')}`
}

/** V8 knows a CommonJS module by its path. A `sourceURL` cannot have a space or a quote in it. */
function plainPathOf(url: string): string {
  const path = decodeURIComponent(new URL(url).pathname)
  return /[\s'"]|^\/\w:/.test(path) ? url : path
}

/**
 * The name under which a copy appears in the program's stack traces: that of its original, whose lines it
 * keeps. Node's own source maps also go by columns, so there the copy gets a name and a map of its own.
 */
async function nameInTraces(
  target: Target,
  script: LoadedScript,
  { mappings }: Factory,
  number: number,
): Promise<string> {
  const original = !script.isModule && script.url.startsWith('file:') ? plainPathOf(script.url) : script.url
  // The same file in another spelling, since V8 would put every breakpoint set by the URL into the copy too.
  const name = original.replace(/[^/]*$/, './$&')
  if (!script.mapped) return name
  const own = `${name}?recompiled=${number}`
  const comments = `//# sourceURL=${own}\n//# sourceMappingURL=${mapToOriginals(script, mappings)}`
  return (await target.agent.call('links.registerMap', { comments })) ? own : name
}

/** Compiles an instrumented copy on a frame, and has the debugger treat it as its original. */
export async function compileCopy(
  target: Target,
  debug: Debugger,
  frame: ClosureFrame,
  script: LoadedScript,
  factory: Factory,
): Promise<void> {
  const mark = `${ownScriptPrefix}recompiled/${frame.probe}`
  const listed = script.url !== ''
  const name = listed
    ? await nameInTraces(target, script, factory, frame.probe)
    : `${ownScriptPrefix}run/copy`
  let scriptId: string | undefined
  const stop = target.connection.on('Debugger.scriptParsed', (parsed) => {
    if (parsed.sourceMapURL === mark) scriptId = parsed.scriptId
  })
  try {
    await frame.evaluate(`${factory.code}\n//# sourceURL=${name}\n//# sourceMappingURL=${mark}`)
  } finally {
    stop()
  }
  if (listed && scriptId)
    await debug.registerCopy(target.id, { scriptId, originalScriptId: script.id, mappings: factory.mappings })
}
