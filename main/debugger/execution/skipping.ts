import { pauseScriptUrl } from '../../../shared/debugger/agent-protocol'
import { ownScriptPrefix } from '../../../shared/own-scripts'
import type { Target } from '../../targets/target'
import type { Position } from '../api'
import { escapedForPattern, libraryPatterns, packageOf } from '../sources/paths'
import type { Script } from '../sources/script'
import type { Located } from './frames'

/** The positions at which a bundle changes between the project's code and a library's. */
function libraryEdges(script: Script): Position[] {
  const { map } = script
  const libraries = map?.sources.map((_, index) => script.isLibrarySource(index)) ?? []
  const edges: Position[] = []
  for (let index = 0; map && libraries.includes(true) && index < map.mappings.length; index++) {
    const isLibrary = libraries[map.mappings.sourceAt(index)]
    if (isLibrary !== undefined && isLibrary !== (edges.length % 2 === 1))
      edges.push(map.mappings.at(index).generated)
  }
  return edges.filter(
    (edge, index) => index === 0 || JSON.stringify(edge) !== JSON.stringify(edges[index - 1]),
  )
}

/**
 * Someone who is paused in a library means to step through it, and back through the packages that called it. That
 * ends at the project's own code, below which is only a framework or a test runner.
 */
function sparedPatterns(frames: Located[]): string[] {
  const patterns = new Set<string>()
  for (const [index, { library, script }] of frames.entries()) {
    if (!library) break
    const folder = packageOf(script.url)
    if (folder) patterns.add(escapedForPattern(folder))
    else if (index === 0) patterns.add(`${escapedForPattern(script.url)}$`)
  }
  return [...patterns].sort()
}

/** Tells V8 which code steps pass through without stopping. Our own always is such code. */
export class Skipping {
  private patterns = ''
  private readonly bundles = new Map<Script, boolean>()

  constructor(private readonly target: Target) {}

  async update(skipLibraries: boolean, frames: Located[] = [], entersPackages = false): Promise<void> {
    const { connection, info } = this.target
    const [within] = frames
    const spared = sparedPatterns(frames)
      .map((pattern) => `(?!${pattern})`)
      .join('')
    const libraries = entersPackages ? ['node:'] : libraryPatterns(info.cwd)
    const patterns = [
      `^(?!${escapedForPattern(pauseScriptUrl)}$)${escapedForPattern(ownScriptPrefix)}`,
      ...(skipLibraries ? libraries.map((pattern) => `^${spared}${pattern}`) : []),
    ]
    const requests: Promise<unknown>[] = []
    if (patterns.join() !== this.patterns) {
      this.patterns = patterns.join()
      requests.push(connection.send('Debugger.setBlackboxPatterns', { patterns }))
    }
    const met = within?.script.mapped ? [within.script] : []
    for (const script of new Set([...this.bundles.keys(), ...met])) {
      const skips = skipLibraries && !entersPackages && !(within?.script === script && within.library)
      if (this.bundles.get(script) === skips) continue
      this.bundles.set(script, skips)
      const edges = libraryEdges(script)
      if (edges.length === 0) continue
      requests.push(
        connection.send('Debugger.setBlackboxedRanges', {
          scriptId: script.id,
          positions: skips ? edges : [],
        }),
      )
    }
    await Promise.all(requests)
  }
}
