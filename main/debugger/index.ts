import { join } from 'node:path'
import { z } from 'zod'
import { breakpointSettingsSchema, debuggerOptionsSchema } from '../../shared/contract/debugger'
import type { Parts } from '../parts'
import { openStateFile } from '../settings/state-file'
import type { Debugger } from './api'
import { BreakpointList } from './breakpoints/breakpoint-list'
import { debuggerHandlers, type OptionsStore } from './handlers'
import { namesAt } from './names/script-names'
import { Sessions } from './sessions'
import { positionOf, type Script } from './sources/script'
import { editableFile } from './sources/source-text'

export type { Debugger } from './api'

const savedSchema = z.object({
  breakpoints: z.array(breakpointSettingsSchema),
  options: debuggerOptionsSchema,
})

const initial: z.output<typeof savedSchema> = {
  breakpoints: [],
  options: { exceptions: 'none', asyncStacks: false, skipLibraries: true, watches: [], folders: [] },
}

export async function createDebugger(parts: Parts): Promise<Debugger> {
  const { dataDir, emit, report } = parts
  const saved = await openStateFile({
    path: join(dataDir, 'debugger.json'),
    version: 1,
    schema: savedSchema,
    initial,
    report,
  })
  const list = new BreakpointList(saved.current().breakpoints, (breakpoints) =>
    saved.set({ ...saved.current(), breakpoints }),
  )
  const options: OptionsStore = {
    current: () => saved.current().options,
    change(changed) {
      saved.set({ ...saved.current(), options: changed })
      emit('debugger.optionsChanged', changed)
    },
  }
  const sessions = new Sessions(parts, list, options.current)
  const pauseOf = (target: string) => sessions.find(target)?.execution.current

  async function prepared(target: string, scriptId: string): Promise<Script> {
    const script = sessions.get(target).scripts.get(scriptId)
    await script.prepare()
    return script
  }

  return {
    handlers: debuggerHandlers(sessions, list, options),
    close: saved.flush,

    isPaused: (target) => pauseOf(target) !== undefined,
    isStepping: (target) => sessions.find(target)?.execution.isStepping ?? false,
    frameOf: async (target, index) => pauseOf(target)?.context(index),
    isDeclaredAround: async (target, name, index) => (await pauseOf(target)?.declares(name, index)) ?? false,
    callFramesOf: (target) => pauseOf(target)?.facts.event.callFrames,
    variablesChanged(target) {
      const pause = pauseOf(target)
      if (!pause) return
      pause.written = true
      emit('debugger.variablesChanged', { target })
    },
    beforeContinue: sessions.continuing.add,
    onStateChanged: sessions.changes.add,
    onResumed: sessions.resumes.add,
    onScript: sessions.parses.add,

    async scriptOf(target, scriptId) {
      const script = await prepared(target, scriptId)
      return script.isOwn ? undefined : script
    },
    scriptsOfFile: (target, file) => sessions.get(target).scripts.holding(file),
    async placeOf(target, location) {
      const script = await prepared(target, location.scriptId)
      const position = positionOf(location)
      return script.isOwn ? undefined : (script.toOriginal(position) ?? script.ownPlace(position))
    },
    async aliasesAt(target, location) {
      const script = await prepared(target, location.scriptId)
      return script.mapped || script.copyOf ? (await namesAt(script, positionOf(location))).aliases : {}
    },
    editableFileOf: async (target, scriptId) => editableFile(await prepared(target, scriptId)),

    markReplaced(target, lines) {
      const { replaced } = sessions.get(target)
      replaced.add(lines)
      sessions.announce()
      return () => {
        replaced.delete(lines)
        sessions.announce()
      }
    },
    claimPauses: (claim) => void sessions.claims.push(claim),
    registerCopy: (target, copy) => sessions.get(target).registerCopy(copy),
    offerCollectPoints(taker) {
      sessions.taker = taker
    },
  }
}
