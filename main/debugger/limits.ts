export const debuggerLimits = {
  /** Bytes of one source map. A larger one is not read, and the generated code is shown. */
  mapBytes: 200_000_000,
  /** Bytes of a source file that the editor opens. */
  sourceBytes: 32_000_000,
  /** Bytes of a source or a map that a remote target sends. */
  remoteFileBytes: 32_000_000,
  /** Scripts remembered for one target. Past it the oldest are forgotten. */
  scripts: 100_000,
  /** Characters of code that are analysed for renamed names. In a larger script, only the enclosing function is. */
  analysedLength: 1_000_000,
  /** Files of one project that "Open source file" lists. */
  projectFiles: 20_000,
  /** Folders of one project that are searched for those files. */
  projectFolders: 4000,
  /** Frames of a call stack that are shown. */
  frames: 1000,
  /** Variables of a scope that come with its first page. */
  firstVariables: 200,
  /** Hovers, watches and completions, for one attach, that V8 must check on the frame itself, as it must for `map.get(key).#name`. */
  checksOnFrames: 300,
  /** Steps that one step may take through code that a tool added. */
  hiddenSteps: 200,
  /** Steps that a step out of an async function takes to see its result. Past them it leaves without. */
  returnSteps: 300,
  /** Steps that a step into a call takes through Node's own code in search of the project's. */
  librarySteps: 40,
  /** Milliseconds of stepping that a request to pause spends on that search, before it settles for a package's code. */
  seekingTime: 2000,
  /** Steps that it takes however long they last, since the way from a socket through Express to a route is nearly this long. */
  seekingSteps: 1500,
  /** Steps in Node's timers after which it settles for that too, since only libraries seem to run. */
  timerSteps: 200,
  /** Steps that it then takes in search of a package's code, before it stops inside Node. */
  packageSteps: 400,
  /** Temporary breakpoints that a step sets in one function, to find its way back there. */
  stepPoints: 500,
  /** Milliseconds without a pause after which a step counts as running, and a pause request as idle. */
  idleDelay: 400,
} as const
