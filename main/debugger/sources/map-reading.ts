import { messageOf } from '../../../shared/failure'
import { debuggerLimits } from '../limits'
import { readBounded, readSourceFile } from './disk'
import { type ParsedMap, parseMap } from './map-format'
import { fileOfUrl, isPath, pathsLike, percentDecoded } from './paths'
import { resolveSourceNames } from './source-names'
import type { TargetFiles } from './target-files'

/** A map whose sources are named by the target's paths. */
export type SourceMap = ParsedMap

export interface MapRequest {
  mapUrl: string
  scriptFile: string
  cwd: string
  files: TargetFiles
}

function inlineText(url: string): string {
  if (url.length > debuggerLimits.mapBytes) throw new Error('is too large')
  const comma = url.indexOf(',')
  const data = url.slice(comma + 1)
  return url.slice(0, comma).endsWith(';base64')
    ? Buffer.from(data, 'base64').toString()
    : percentDecoded(data)
}

function pathOfMap(mapUrl: string, folder: string): string {
  if (!/^([a-z][\w+.-]+:|[\\/]{2})/i.test(mapUrl)) return pathsLike(folder).resolve(folder, mapUrl)
  const file = fileOfUrl(mapUrl)
  if (!isPath(file)) throw new Error(`is at ${mapUrl.slice(0, 200)}, and nothing is fetched from the network`)
  return file
}

async function externalText(
  path: string,
  { mapUrl, scriptFile, files }: MapRequest,
): Promise<string | undefined> {
  if (!/\.(map|json)$/.test(path)) throw new Error(`${path} is not named like a map`)
  // This disk is read only on the word of a file that is on it, not on the target's.
  const script = await readSourceFile(files.toLocal(scriptFile)).catch(() => undefined)
  const isVouchedFor = script?.includes(`sourceMappingURL=${mapUrl}`)
  const local = isVouchedFor ? await readBounded(files.toLocal(path), debuggerLimits.mapBytes) : undefined
  return local ?? files.readRemote(path)
}

async function findMap(request: MapRequest, folder: string): Promise<{ text: string; folder: string }> {
  if (request.mapUrl.startsWith('data:')) return { text: inlineText(request.mapUrl), folder }
  // The comment holds a URL, but some tools write a plain path.
  const spellings = new Set([percentDecoded(request.mapUrl.replace(/\?.*/, '')), request.mapUrl])
  const paths = [...spellings].map((spelling) => pathOfMap(spelling, folder))
  for (const path of paths) {
    const text = await externalText(path, request).catch((error: unknown) => {
      if (path === paths[0]) throw new Error(`cannot be read: ${messageOf(error)}`)
    })
    if (text !== undefined) return { text, folder: pathsLike(path).dirname(path) }
  }
  throw new Error(`is missing (${paths[0]})`)
}

/** An error's message continues "Its source map …". */
export async function readMap(request: MapRequest): Promise<SourceMap> {
  const { scriptFile, cwd } = request
  const found = await findMap(request, isPath(scriptFile) ? pathsLike(scriptFile).dirname(scriptFile) : cwd)
  const map = await parseMap(found.text).catch((error: unknown) => {
    throw new Error(`is broken: ${messageOf(error)}`)
  })
  const names = await resolveSourceNames(
    map.sources.map(({ name }) => name),
    { folder: found.folder, cwd, scriptFile },
  )
  return { ...map, sources: map.sources.map((source, index) => ({ ...source, name: names[index] ?? '' })) }
}
