import { realpath } from 'node:fs/promises'
import { resolve } from 'node:path'
import type { DebuggerOptions, debuggerCommands } from '../../shared/contract/debugger'
import type { Handlers } from '../../shared/contract/define'
import type { BreakpointList } from './breakpoints/breakpoint-list'
import type { Sessions } from './sessions'
import { isOnDisk } from './sources/disk'
import { mapStack } from './sources/error-stack'
import { fileOfUrl, isPath } from './sources/paths'
import { editedEntry, listSources } from './sources/source-list'
import { loadedSource, sourceOnDisk } from './sources/source-text'

export interface OptionsStore {
  current(): DebuggerOptions
  change(options: DebuggerOptions): void
}

export function debuggerHandlers(
  sessions: Sessions,
  list: BreakpointList,
  options: OptionsStore,
): Handlers<typeof debuggerCommands> {
  const executionOf = (target: string) => sessions.get(target).execution

  /** Node names a script by its real path, unless it was told to keep links. */
  async function canonical(file: string): Promise<string> {
    if (!isPath(file) && /^[a-z][\w+.-]+:/i.test(file) && !file.startsWith('file:')) return file
    const path = isPath(file) || file.startsWith('file:') ? fileOfUrl(file) : resolve(file)
    if (sessions.all().some(({ scripts }) => scripts.isLoaded(path))) return path
    // A file that is not on this disk may be on a target's.
    return realpath(path).catch(() => path)
  }

  async function bind(): Promise<void> {
    sessions.announce()
    await sessions.inEach(({ binder }) => binder.settle())
  }

  return {
    'debugger.state': ({ target }) => sessions.find(target)?.execution.state ?? { state: 'running' },
    'debugger.whenPaused': ({ target }) => executionOf(target).whenPaused(),
    'debugger.pause': ({ target }) => executionOf(target).pause(),
    'debugger.resume': ({ target }) => executionOf(target).resume(),
    'debugger.step': ({ target, kind }) => executionOf(target).takeStep(kind),
    'debugger.runTo': async ({ target, place }) =>
      executionOf(target).runTo({ ...place, file: await canonical(place.file) }),
    'debugger.selectFrame': ({ target, frame }) => executionOf(target).selectFrame(frame),
    'debugger.scope': ({ target, frame, scope }) => executionOf(target).scope(frame, scope),

    'debugger.breakpoints': () => sessions.breakpoints(),
    async 'debugger.setBreakpoint'(settings) {
      const added = list.set({ ...settings, file: await canonical(settings.file) })
      await bind()
      return sessions.breakpoints().find(({ id }) => id === added.id) ?? { ...added, bound: [] }
    },
    'debugger.removeBreakpoints'({ ids }) {
      list.removeWhere(({ id }) => ids.includes(id))
      return bind()
    },
    'debugger.options': () => options.current(),
    async 'debugger.changeOptions'(changes) {
      const given = Object.entries(changes).filter(([, value]) => value !== undefined)
      options.change({ ...options.current(), ...Object.fromEntries(given) })
      await sessions.inEach((session) => session.applyOptions())
      if (changes.folders) await bind()
      return options.current()
    },

    async 'debugger.source'({ file, target }) {
      const preferred = sessions.find(target)
      const others = (await isOnDisk(file)) ? [] : sessions.all()
      for (const { scripts, files } of preferred ? [preferred, ...others] : others) {
        const source = await loadedSource(file, scripts, files)
        if (source) return source
      }
      return sourceOnDisk(file)
    },
    async 'debugger.sources'({ target }) {
      const session = sessions.find(target)
      const { folders } = options.current()
      if (!session || session.target.info.origin === 'scratch')
        return listSources([], [...folders, process.cwd()])
      // A worker or a child process has files of its own, and breakpoints hold for every target.
      const children = sessions.all().filter(({ target }) => target.info.parent !== undefined)
      const loaded = await Promise.all(
        [...new Set([session, ...children])].map(async ({ scripts, files }) =>
          (await scripts.loadedFiles()).map((file) => files.toLocal(file)),
        ),
      )
      const listed = await listSources(loaded.flat(), [session.files.project, ...folders])
      return [...session.scripts.edited().map(editedEntry), ...listed]
    },
    'debugger.mapStack'({ target, stack }) {
      const session = sessions.find(target)
      return session
        ? mapStack(stack, session.scripts, session.files)
        : stack.split(/\r?\n/).map((text) => ({ text }))
    },
  }
}
