export interface WorkbenchOptions {
  /** Where chests, breakpoints and settings are kept. By default, where the app keeps them. */
  dataDir?: string
}

export interface LaunchOptions {
  args?: string[]
  cwd?: string
  /** Added to this process's environment. One that is `undefined` is not added. */
  env?: Record<string, string | undefined>
}

export interface Page {
  total: number
  /** Items first, then other slots. A getter's text is `(…)`, since looking never runs it. */
  rows: { name: string; text: string }[]
}

/** A value that stays in its target, alive until it is released. */
export interface Value {
  /** The one-line preview. */
  readonly text: string
  page(offset?: number, count?: number): Promise<Page>
  /** A plain copy. */
  json(): Promise<unknown>
  /** In the object's context, as in its inspector window. */
  evaluate(code: string): Promise<Value>
  release(): Promise<void>
}

export interface Frame {
  name: string
  /** The original file, and a line that counts from 1. */
  file: string
  line: number
  /** Innermost first. A scope's value has its variables as slots, and lasts as long as the pause. */
  scopes: { name: string; value: Value }[]
}

export interface Pause {
  frames: Frame[]
}

export interface Breakpoint {
  remove(): Promise<void>
}

export interface BreakpointOptions {
  /** Pauses only where this expression is true. */
  condition?: string
}

export interface Target {
  readonly title: string
  readonly pid: number
  /** In an original file, on a line that counts from 1. It holds for every target that loads the file. */
  setBreakpoint(file: string, line: number, options?: BreakpointOptions): Promise<Breakpoint>
  /** The current pause, or the next. Rejects when the target ends, as do the steps. */
  whenPaused(): Promise<Pause>
  /** By the playground's rules. While paused, on the selected frame unless another is named. Rejects when the code throws. */
  evaluate(code: string, options?: { frame?: number }): Promise<Value>
  selectFrame(frame: number): Promise<void>
  /** Resolves with the pause, which on an idle program comes at the next code that it runs. */
  pause(): Promise<Pause>
  stepOver(): Promise<Pause>
  stepInto(): Promise<Pause>
  stepOut(): Promise<Pause>
  resume(): Promise<void>
  detach(): Promise<void>
}

export interface ListedChest {
  name: string
  weak: boolean
  entries: { key: string; state: 'live' | 'saved' | 'collected' | 'gone'; text: string }[]
}

export interface Chests {
  list(): Promise<ListedChest[]>
  /** These two resolve with the key in the other chest, which must exist. A key that was taken gets a suffix. */
  move(from: string, key: string | number, to: string): Promise<string>
  copy(from: string, key: string | number, to: string): Promise<string>
  /** The file's extension picks the format: `.chest`, `.json` or `.ston`. */
  export(chest: string, file: string): Promise<void>
  /** Resolves with the new chest's name. */
  import(file: string): Promise<string>
}

export interface Workbench {
  /** A port, `host:port` or a `ws://` URL. */
  attach(address: string | number): Promise<Target>
  launch(script: string, options?: LaunchOptions): Promise<Target>
  /** The built-in target. */
  scratch(): Promise<Target>
  /** Those that have not ended, with child processes, workers and restarted runs. */
  targets(): Promise<Target[]>
  /** Set before a launch, it catches the program's first lines too. */
  setBreakpoint(file: string, line: number, options?: BreakpointOptions): Promise<Breakpoint>
  readonly chests: Chests
  /** Detaches from everything, stops what it launched, and saves. */
  close(): Promise<void>
}
