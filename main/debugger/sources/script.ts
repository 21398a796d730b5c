import type { Protocol } from 'devtools-protocol'
import type { Place } from '../../../shared/contract/debugger'
import { baseName } from '../../../shared/debugger/source-files'
import { messageOf } from '../../../shared/failure'
import { ownScriptPrefix } from '../../../shared/own-scripts'
import type { Target } from '../../targets/target'
import type { LoadedScript, Position } from '../api'
import { readMap, type SourceMap } from './map-reading'
import type { Mappings } from './mappings'
import { fileOfUrl, isLibrary, isPath } from './paths'
import { isStale } from './staleness'
import type { TargetFiles } from './target-files'
import { LinedText } from './text'

export type ScriptFacts = Pick<Protocol.Debugger.ScriptParsedEvent, 'scriptId' | 'url'> &
  Partial<Protocol.Debugger.ScriptParsedEvent>

/** Names the text of a script that has no file of its own. */
export const scriptScheme = 'script://'

const sourcesChecked = 20

export function comparePositions(one: Position, other: Position): number {
  return one.lineNumber - other.lineNumber || one.columnNumber - other.columnNumber
}

export function positionOf({
  lineNumber,
  columnNumber = 0,
}: Protocol.Debugger.ScriptPosition | Protocol.Debugger.Location): Position {
  return { lineNumber, columnNumber }
}

/** One script of one target. Its map is read when first needed, and used only once it has been checked. */
export class Script implements LoadedScript {
  readonly id: string
  readonly url: string
  readonly contextId: number
  readonly isModule: boolean
  readonly inVmContext: boolean
  /** A function that links compiled again. It has the URL of its original, but is no new version of that file. */
  readonly isCopy: boolean
  /** Its path in the target, or its URL. */
  readonly remoteFile: string
  map: SourceMap | undefined
  /** Why its source map is not used. */
  notice: string | undefined
  copyOf: { original: Script; mappings: Mappings } | undefined

  private readonly mapUrl: string | undefined
  private readonly origin: Position
  private lined: Promise<LinedText> | undefined
  private reading: Promise<SourceMap | undefined> | undefined
  private preparing: Promise<void> | undefined

  constructor(
    facts: ScriptFacts,
    private readonly target: Target,
    private readonly files: TargetFiles,
  ) {
    this.id = facts.scriptId
    this.url = facts.url
    this.contextId = facts.executionContextId ?? 0
    this.isModule = facts.isModule === true
    this.inVmContext = facts.executionContextAuxData?.isDefault === false
    this.isCopy = facts.sourceMapURL?.startsWith(`${ownScriptPrefix}recompiled/`) === true
    this.mapUrl = this.isCopy ? undefined : facts.sourceMapURL || undefined
    this.remoteFile = fileOfUrl(this.isCopy ? facts.url.replace(/[?&]recompiled=\d+$/, '') : facts.url)
    this.origin = { lineNumber: facts.startLine ?? 0, columnNumber: facts.startColumn ?? 0 }
  }

  get mapped(): boolean {
    return this.map !== undefined
  }

  get namesMap(): boolean {
    return this.mapUrl !== undefined
  }

  get isOwn(): boolean {
    return !this.isCopy && this.url.startsWith(ownScriptPrefix)
  }

  get isLibrary(): boolean {
    return isLibrary(this.remoteFile, this.target.info.cwd)
  }

  /** Whether its text is that of the file that its URL names. tsx and Jest keep the URL and change the text. */
  get isItsFile(): boolean {
    if (this.isCopy || !(isPath(this.remoteFile) || this.url.startsWith('node:'))) return false
    return !this.map?.sources.some(({ name }) => name === this.remoteFile)
  }

  /** The name under which its own text opens. */
  get file(): string {
    if (this.isItsFile) return this.files.toLocal(this.remoteFile)
    const name = baseName(this.remoteFile).slice(0, 200) || 'eval'
    return `${scriptScheme}${this.target.id}/${this.id}/${name}${this.map ? ' (generated)' : ''}`
  }

  lines(): Promise<LinedText> {
    this.lined ??= this.target.connection.send('Debugger.getScriptSource', { scriptId: this.id }).then(
      ({ scriptSource }) => new LinedText(String(scriptSource), this.origin),
      (error: unknown) => {
        this.lined = undefined
        throw error
      },
    )
    return this.lined
  }

  async text(): Promise<string> {
    return (await this.lines()).text
  }

  /** The map, not yet checked: enough to know which files the script holds. */
  readMap(): Promise<SourceMap | undefined> {
    const { mapUrl, remoteFile: scriptFile, files } = this
    if (mapUrl === undefined) return Promise.resolve(undefined)
    this.reading ??= readMap({ mapUrl, scriptFile, files, cwd: this.target.info.cwd }).catch(
      (error: unknown) => this.refuseMap(messageOf(error)),
    )
    return this.reading
  }

  prepare(): Promise<void> {
    this.preparing ??= this.checkMap().catch((error: unknown) =>
      this.refuseMap(`cannot be used: ${messageOf(error)}`),
    )
    return this.preparing
  }

  /** Sources that were missing may be found once more is known about this disk. */
  reconsiderMap(): void {
    if (!this.map) this.preparing = undefined
  }

  async originalText(source: SourceMap['sources'][number]): Promise<string | undefined> {
    return source.content?.replace(/^\uFEFF/, '') ?? this.files.readSource(source.name)
  }

  /** For a copy, the place in its original script; else the position itself. */
  inOriginalScript(position: Position): { script: Script; position: Position } | undefined {
    if (!this.copyOf) return { script: this, position }
    const segment = this.copyOf.mappings.covering(position)
    return segment?.source === 0 ? { script: this.copyOf.original, position: segment.original } : undefined
  }

  toOriginal(position: Position): Required<Place> | undefined {
    if (this.copyOf) {
      const there = this.inOriginalScript(position)
      return there?.script.toOriginal(there.position)
    }
    if (!this.map) return this.ownPlace(position)
    const segment = this.map.mappings.covering(position)
    const source = segment && this.map.sources[segment.source]
    if (!segment || !source) return undefined
    const { lineNumber, columnNumber } = segment.original
    return { file: this.files.toLocal(source.name), line: lineNumber + 1, column: columnNumber + 1 }
  }

  mappedFrom(position: Position): Position {
    return this.map?.mappings.covering(position)?.generated ?? position
  }

  ownPlace({ lineNumber, columnNumber }: Position): Required<Place> {
    const line = Math.max(0, lineNumber - (this.isItsFile ? 0 : this.origin.lineNumber))
    return { file: this.file, line: line + 1, column: Math.max(0, columnNumber) + 1 }
  }

  toGenerated({ file, line, column = 1 }: Place): Position | undefined {
    const position = { lineNumber: line - 1, columnNumber: column - 1 }
    if (file === this.file) {
      return this.isItsFile
        ? position
        : { ...position, lineNumber: position.lineNumber + this.origin.lineNumber }
    }
    const remote = this.files.toRemote(file)
    const source = this.map?.sources.findIndex(({ name }) => name === remote) ?? -1
    return source < 0 ? undefined : this.map?.mappings.firstFrom(source, position)?.generated
  }

  /** A bundle holds libraries beside the project's own code. */
  isLibrarySource(index: number): boolean {
    const source = this.map?.sources[index]
    return source ? source.ignored || isLibrary(source.name, this.target.info.cwd) : this.isLibrary
  }

  isLibraryAt(position: Position): boolean {
    const { script, position: there } = this.inOriginalScript(position) ?? { script: this, position }
    return script.isLibrarySource(script.map?.mappings.covering(there)?.source ?? -1)
  }

  private async checkMap(): Promise<void> {
    const map = await this.readMap()
    if (!map || map.mappings.length === 0) return
    const { cwd } = this.target.info
    const all = [...map.sources.entries()]
    const own = all.filter(([, { name }]) => !isLibrary(name, cwd))
    const originals = new Map<number, LinedText>()
    for (const [index, source] of (own.length > 0 ? own : all).slice(0, sourcesChecked)) {
      const text = await this.originalText(source)
      if (text !== undefined) originals.set(index, new LinedText(text))
    }
    if (originals.size === 0) return this.refuseMap('names sources that cannot be found')
    if (isStale(map.mappings, await this.lines(), originals)) {
      return this.refuseMap('is stale: it does not fit the code or its source. Build again')
    }
    this.map = map
    this.notice = undefined
  }

  private refuseMap(reason: string): undefined {
    const notice = `The source map of ${baseName(this.remoteFile) || 'this script'} ${reason}. The generated code is shown.`
    if (notice !== this.notice && !this.isLibrary) this.target.say(notice)
    this.notice = notice
    return undefined
  }
}
