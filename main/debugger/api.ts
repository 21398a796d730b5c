import type { Protocol } from 'devtools-protocol'
import type { debuggerCommands, ExecutionState, Place } from '../../shared/contract/debugger'
import type { Handlers } from '../../shared/contract/define'

/** In a script as V8 has it. Both numbers count from 0, as in the protocol. */
export interface Position {
  lineNumber: number
  columnNumber: number
}

/** A script that a target has loaded, with its source map read. */
export interface LoadedScript {
  readonly id: string
  readonly url: string
  readonly contextId: number
  readonly isModule: boolean
  /** Whether it has a source map that can be used. */
  readonly mapped: boolean
  /** The code that runs. */
  text(): Promise<string>
  /** `undefined` for code that a tool added. With no map, the same place in the script's own file. */
  toOriginal(position: Position): Required<Place> | undefined
  /** Where the stretch of code starts that the map gives the same original place as this position. */
  mappedFrom(position: Position): Position
  /** The first code at or after a place. */
  toGenerated(place: Place): Position | undefined
}

/** An expression that gives an object, to be evaluated with side effects forbidden. */
export interface CheckedReading {
  expression: string
  /** The same, with its private members read through the agent's copy of the frame. */
  onCopy?: string
  objectGroup: string
  timeout: number
}

/** What code needs in order to run on a frame. */
export interface FrameContext {
  callFrameId: string
  /** The path of the frame's script in the target, for `require`. */
  file?: string
  /** Only for a frame in a `vm` context. */
  contextId?: number
  /** Names as written in the source, to the expressions that a tool made of them. */
  aliases?: Record<string, string>
  /** The protocol's handle to the result; `undefined` if the code throws or has a side effect. */
  readChecked(reading: CheckedReading): Promise<string | undefined>
}

/** A function that was compiled again from a part of a loaded script. */
export interface ScriptCopy {
  /** Its `sourceMappingURL` starts with `chest-workbench://recompiled/`, and its URL names the original's file. */
  scriptId: string
  originalScriptId: string
  /** The `mappings` of a source map from the copy to the original script's own (generated) text. */
  mappings: string
}

export interface CollectPoint {
  id: string
  place: Place
  script: LoadedScript
  /** Where V8 put its breakpoint. */
  position: Position
  /** An expression to evaluate just before that position. It tests the condition, stores, and never throws. */
  code: string
}

/** Resolves to `undefined` when the point cannot be a link. */
export type CollectPointTaker = (
  target: string,
  point: CollectPoint,
) => Promise<{ remove(): Promise<void> } | undefined>

/** True hides the pause from everyone else. Whoever claims a pause resumes it. */
export type PauseClaim = (target: string, event: Protocol.Debugger.PausedEvent) => boolean

/** The lines of a function whose slot now holds an edited one. */
export type ReplacedLines = Place & { lastLine: number }

export type EditableFile = { path: string; text: string } | { refusal: string }

export interface Debugger {
  handlers: Handlers<typeof debuggerCommands>
  close(): Promise<void>

  isPaused(target: string): boolean
  /** `undefined` while the target runs. With no index, the selected frame. */
  frameOf(target: string, index?: number): Promise<FrameContext | undefined>
  /** To be called after code ran that may have written to a frame's variables. */
  variablesChanged(target: string): void
  /** Whether the source declares this name around the frame, so that "not defined" means "not captured". */
  isDeclaredAround(target: string, name: string, index?: number): Promise<boolean>
  /** The protocol's frames of the current pause, ours included. */
  callFramesOf(target: string): Protocol.Debugger.CallFrame[] | undefined
  /** Whether a step is under way, which any other pause would end. */
  isStepping(target: string): boolean
  /** Awaited before a plain resume, while the frames are still there. */
  beforeContinue(hook: (target: string) => Promise<void>): void
  onResumed(listener: (target: string) => void): void
  /** Calls back before the protocol is asked to pause or to step. */
  onStateChanged(listener: (target: string, state: ExecutionState) => void): void

  scriptOf(target: string, scriptId: string): Promise<LoadedScript | undefined>
  /** The scripts that hold code of an original file, oldest first, without copies. */
  scriptsOfFile(target: string, file: string): Promise<LoadedScript[]>
  /** Calls back when a script has been parsed. It may have run already. */
  onScript(listener: (target: string, scriptId: string, url: string) => void): void
  /** Where a protocol location, such as a `[[FunctionLocation]]`, is in the original source. */
  placeOf(target: string, location: Protocol.Debugger.Location): Promise<Required<Place> | undefined>
  /** As `frameOf` gives them, for any place. */
  aliasesAt(target: string, location: Protocol.Debugger.Location): Promise<Record<string, string>>
  /** The script's file and text, if the file is on this disk, is what was loaded and is not generated. */
  editableFileOf(target: string, scriptId: string): Promise<EditableFile>

  /** Breakpoints on these lines show as not bound, until the result is called. They stay in the old function. */
  markReplaced(target: string, lines: ReplacedLines): () => void
  claimPauses(claim: PauseClaim): void
  /** Resolves once the original's breakpoints are in the copy too. Frames in it then show the original. */
  registerCopy(target: string, copy: ScriptCopy): Promise<void>
  /**
   * A collect point is offered once it is bound. Its breakpoint stays in the original script, for callers that
   * hold the old function, and is left out of copies while the offer is open or taken.
   */
  offerCollectPoints(taker: CollectPointTaker): void
}
