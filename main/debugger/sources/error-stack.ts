import type { Place, StackLine } from '../../../shared/contract/debugger'
import { ownScriptPrefix } from '../../../shared/own-scripts'
import { fileOfUrl, isPath } from './paths'
import { comparePositions, type Script } from './script'
import type { Scripts } from './scripts'
import type { TargetFiles } from './target-files'

/** The `url:line:column` of a line of a stack, and where in the line it starts. */
function locationIn(text: string): { start: number; url: string; line: number; column: number } | undefined {
  const head = /^\s+at (?:async )?/.exec(text)?.[0]
  const tail = /:(\d{1,8}):(\d{1,9})(\)?)$/.exec(text)
  if (head === undefined || !tail || text.includes('(eval at ')) return undefined
  const start = tail[3] ? text.indexOf(' (', head.length - 1) + 2 : head.length
  return { start, url: text.slice(start, tail.index), line: Number(tail[1]), column: Number(tail[2]) }
}

/** tsx and Jest keep a file's URL for its generated code, and usually map stacks themselves. */
function isMappedAlready(script: Script, { line, column }: Required<Place>): boolean {
  if (!script.map || script.isItsFile) return false
  const position = { lineNumber: line - 1, columnNumber: column - 1 }
  const { mappings, sources } = script.map
  const asOriginal = mappings.firstFrom(
    sources.findIndex(({ name }) => name === script.remoteFile),
    position,
  )
  return (asOriginal && comparePositions(asOriginal.original, position) === 0) || !mappings.covering(position)
}

export async function mapStack(stack: string, scripts: Scripts, files: TargetFiles): Promise<StackLine[]> {
  async function mapLine(text: string): Promise<StackLine> {
    const location = locationIn(text)
    if (!location) return { text }
    const { url, line, column } = location
    const written = { file: files.toLocal(fileOfUrl(url)), line, column }
    const script = scripts.withUrlOf(written.file).findLast(({ isCopy }) => !isCopy)
    if (line < 1 || column < 1 || (!script && !isPath(written.file))) return { text }
    await script?.prepare()
    const position = { lineNumber: line - 1, columnNumber: column - 1 }
    const place = (script && !isMappedAlready(script, written) && script.toOriginal(position)) || written
    const end = text.endsWith(')') ? ')' : ''
    return {
      text: `${text.slice(0, location.start)}${place.file}:${place.line}:${place.column}${end}`,
      place,
    }
  }
  const isOwnFrame = (text: string) => locationIn(text)?.url.startsWith(ownScriptPrefix)
  return Promise.all(
    stack
      .split(/\r?\n/)
      .filter((text) => !isOwnFrame(text))
      .map(mapLine),
  )
}
