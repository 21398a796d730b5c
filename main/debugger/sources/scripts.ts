import { baseName } from '../../../shared/debugger/source-files'
import { Listeners } from '../../../shared/listeners'
import { ownScriptPrefix } from '../../../shared/own-scripts'
import type { Target } from '../../targets/target'
import { debuggerLimits } from '../limits'
import { isLibrary, pathsLike } from './paths'
import { Script, type ScriptFacts, scriptScheme } from './script'
import type { TargetFiles } from './target-files'

/** The scripts of one target, by id and by the files whose code they hold. */
export class Scripts {
  private readonly added = new Listeners<[script: Script]>()
  readonly onAdded = this.added.add

  private readonly byId = new Map<string, Script>()
  /** By the target's path: the scripts with that URL, and those whose maps name it. */
  private readonly byFile = new Map<string, Set<Script>>()
  private readonly unread = new Set<Script>()
  private readonly unreadLibraries = new Set<Script>()
  /** Every evaluation is a script, so of ours only the latest are remembered, with the first: the agent. */
  private readonly ownIds = new Map<string, string>()
  private lowestNodeId: number | undefined

  constructor(
    private readonly target: Target,
    private readonly files: TargetFiles,
    private readonly report: (error: unknown) => void,
  ) {
    target.connection.on('Debugger.scriptParsed', (facts) => this.add(facts))
  }

  /** Also gives one for an `eval` with no name, which is remembered only from here on. */
  get(scriptId: string): Script {
    const known = this.byId.get(scriptId)
    if (known) return known
    // From Node 22 on, the scripts that run before all others, such as the primordials, are never announced.
    const isEarliest = Number(scriptId) < (this.lowestNodeId ?? 0)
    const url = this.ownIds.get(scriptId) ?? (isEarliest ? `node:internal/per_context/${scriptId}` : '')
    const script = new Script({ scriptId, url }, this.target, this.files)
    if (!script.isOwn) this.byId.set(scriptId, script)
    if (isEarliest) this.index(script.remoteFile, script)
    return script
  }

  isLoaded(file: string): boolean {
    return this.byFile.has(this.files.toRemote(file))
  }

  /** The scripts that have a file's URL, whatever their text. */
  withUrlOf(file: string): Script[] {
    const remote = this.files.toRemote(file)
    return [...(this.byFile.get(remote) ?? [])].filter((script) => script.remoteFile === remote)
  }

  copiesOf(original: Script): Script[] {
    return [...(this.byFile.get(original.remoteFile) ?? [])].filter(
      ({ copyOf }) => copyOf?.original === original,
    )
  }

  /** The methods that were edited in an inspector, the latest first. */
  edited(): Script[] {
    return [...this.byId.values()].filter(({ url }) => url.startsWith('edited:')).reverse()
  }

  /** The scripts that hold a file's code, oldest first, with their maps ready. */
  async holding(file: string): Promise<Script[]> {
    if (file.startsWith(scriptScheme)) {
      const script = this.byId.get(file.split('/')[3] ?? '')
      return script?.file === file ? [script] : []
    }
    const remote = this.files.toRemote(file)
    await this.readMaps(isLibrary(remote, this.target.info.cwd))
    const candidates = [...(this.byFile.get(remote) ?? [])]
    await Promise.all(candidates.map((script) => script.prepare()))
    return candidates.filter(
      (script) => script.file === file || script.map?.sources.some(({ name }) => name === remote),
    )
  }

  /** Every file that is known to be loaded, by the target's paths. */
  async loadedFiles(): Promise<string[]> {
    await this.readMaps(false)
    return [...this.byFile.keys()]
  }

  /** Tries to find the target's project on this disk, around these files and folders. */
  async locate(wanted: string[], folders: string[]): Promise<void> {
    const { files } = this
    const { entry } = this.target.info
    const around = [...folders, ...wanted.map((file) => pathsLike(file).dirname(file))]
    let found = entry !== undefined && (await files.locate(entry, around, () => this.loadedText(entry)))

    for (const file of wanted) found = (await files.locateAhead(file)) || found

    const names = new Set(wanted.filter((file) => !this.isLoaded(file)).map(baseName))
    for (const remote of names.size > 0 ? await this.loadedFiles() : []) {
      if (!names.has(baseName(remote)) || isLibrary(remote, this.target.info.cwd)) continue
      found = (await files.locate(remote, around, () => this.loadedText(remote))) || found
    }
    if (found) for (const script of this.byId.values()) script.reconsiderMap()
  }

  private async loadedText(remote: string): Promise<string | undefined> {
    const script = [...(this.byFile.get(remote) ?? [])].findLast(({ isCopy }) => !isCopy)
    const source = (await script?.readMap())?.sources.find(({ name }) => name === remote)
    return source?.content ?? (await this.files.readRemote(remote)) ?? (source ? undefined : script?.text())
  }

  private async readMaps(withLibraries: boolean): Promise<void> {
    for (const waiting of withLibraries ? [this.unread, this.unreadLibraries] : [this.unread]) {
      for (const script of waiting) {
        for (const { name } of (await script.readMap())?.sources ?? []) this.index(name, script)
        waiting.delete(script)
      }
    }
  }

  private index(remote: string, script: Script): void {
    this.byFile.set(remote, (this.byFile.get(remote) ?? new Set()).add(script))
  }

  private add(facts: ScriptFacts): void {
    const { scriptId, url, sourceMapURL } = facts
    if (typeof scriptId !== 'string' || typeof url !== 'string' || (!url && !sourceMapURL)) return
    if (url.startsWith('node:')) this.lowestNodeId = Math.min(this.lowestNodeId ?? Infinity, Number(scriptId))
    if (url.startsWith(ownScriptPrefix) && !sourceMapURL?.startsWith(ownScriptPrefix)) {
      this.rememberOwn(scriptId, url)
      return
    }
    if (this.byId.size >= debuggerLimits.scripts) this.forgetOldest()
    const script = new Script(facts, this.target, this.files)
    this.byId.set(scriptId, script)
    this.index(script.remoteFile, script)
    if (script.namesMap) (script.isLibrary ? this.unreadLibraries : this.unread).add(script)
    this.added.notify(this.report, script)
  }

  private rememberOwn(scriptId: string, url: string): void {
    this.ownIds.set(scriptId, url)
    if (this.ownIds.size <= debuggerLimits.scripts / 10) return
    for (const id of [...this.ownIds.keys()].slice(1000, this.ownIds.size / 2)) this.ownIds.delete(id)
  }

  private forgetOldest(): void {
    const oldest = new Set([...this.byId.values()].slice(0, this.byId.size / 2))
    for (const script of oldest) this.byId.delete(script.id)
    for (const scripts of [this.unread, this.unreadLibraries, ...this.byFile.values()]) {
      for (const script of scripts) if (oldest.has(script)) scripts.delete(script)
    }
    for (const [file, scripts] of this.byFile) if (scripts.size === 0) this.byFile.delete(file)
  }
}
