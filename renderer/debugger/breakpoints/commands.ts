import type { Breakpoint, BreakpointAction, DebuggerOptions, Place } from '../../../shared/contract/debugger'
import { call } from '../../bridge'
import { type Command, command } from '../../shell/commands'
import type { Context } from '../../shell/subjects'
import { useTargets } from '../../shell/targets'
import { notify } from '../../ui/notices'
import { activeFile } from '../source/open-files'
import { cursorPlace } from '../source/source-panel'
import { changeOptions, executionOf, useDebugger } from '../store'
import { breakpointAt, removeBreakpoints, setEnabled, toggleBreakpoint } from './actions'
import { editBreakpoint } from './breakpoint-dialog'

declare module '../../shell/subjects' {
  interface Subjects {
    breakpoint: Breakpoint
    /** A line of source other than the cursor's: one in the gutter, or a listed breakpoint's. */
    sourceLine: Place
  }
}

const exceptionLabels: Record<DebuggerOptions['exceptions'], string> = {
  none: 'Never',
  uncaught: 'Uncaught exceptions',
  caught: 'Caught exceptions',
  all: 'All exceptions',
}

/** A command on the line that was right-clicked, or else on the source editor's cursor. */
function onLine(declared: Omit<Command, 'run'>, run: (place: Place, context: Context) => unknown): Command {
  return {
    menus: ['Debug', 'gutter', 'editor'],
    group: 5,
    enabled: ({ sourceLine }) => (sourceLine ?? activeFile()) !== undefined,
    ...declared,
    run(context) {
      const place = context.sourceLine ?? cursorPlace()
      return place && run(place, context)
    },
  }
}

/** Keeps a command out of the other editors' menus. */
const outsideOtherEditors = ({ editor, sourceFile }: Context) => !editor || sourceFile !== undefined

function editing(id: string, title: string, kind: BreakpointAction['kind']): Command {
  return onLine({ id, title, when: outsideOtherEditors }, async (place, { editor }) =>
    editBreakpoint(place, kind, editor?.hasSelection ? (await editor.chosen())?.code : undefined),
  )
}

async function removeAll(): Promise<void> {
  const { breakpoints } = useDebugger.getState()
  await removeBreakpoints(breakpoints)
  const undo = () => Promise.all(breakpoints.map((breakpoint) => setEnabled(breakpoint, breakpoint.enabled)))
  notify('All breakpoints were removed.', { action: { label: 'Undo', run: undo } })
}

export const breakpointCommands: Command[] = [
  onLine(
    {
      id: 'debugger.toggleBreakpoint',
      title: 'Toggle breakpoint',
      titleFor: ({ sourceLine }) =>
        !sourceLine ? 'Toggle breakpoint' : breakpointAt(sourceLine) ? 'Remove breakpoint' : 'Add breakpoint',
      keys: ['F9'],
      when: outsideOtherEditors,
    },
    toggleBreakpoint,
  ),
  editing('debugger.conditionalBreakpoint', 'Conditional breakpoint…', 'pause'),
  editing('debugger.logPoint', 'Log point…', 'log'),
  editing('debugger.collectPoint', 'Collect point…', 'collect'),
  onLine(
    {
      id: 'debugger.runToCursor',
      title: 'Run to this line',
      keys: ['Mod+F10'],
      group: 6,
      when: outsideOtherEditors,
      enabled: () => executionOf(useTargets.getState().activeId).state === 'paused',
    },
    (place) => call('debugger.runTo', { target: useTargets.getState().activeId ?? '', place }),
  ),
  command({
    id: 'debugger.editBreakpoint',
    title: 'Edit breakpoint…',
    keys: ['F2'],
    needs: ['breakpoint'],
    menus: ['breakpoint', 'gutter'],
    group: 2,
    run: ({ breakpoint }) => editBreakpoint(breakpoint),
  }),
  command({
    id: 'debugger.enableBreakpoint',
    title: 'Enable or disable breakpoint',
    titleFor: ({ breakpoint }) => (breakpoint.enabled ? 'Disable breakpoint' : 'Enable breakpoint'),
    keys: ['Space'],
    needs: ['breakpoint'],
    menus: ['breakpoint', 'gutter'],
    group: 2,
    run: ({ breakpoint }) => setEnabled(breakpoint, !breakpoint.enabled),
  }),
  command({
    id: 'debugger.removeBreakpoint',
    title: 'Remove breakpoint',
    keys: ['Delete'],
    needs: ['breakpoint'],
    menus: ['breakpoint'],
    group: 9,
    run: ({ breakpoint }) => removeBreakpoints([breakpoint]),
  }),
  command({
    id: 'debugger.removeAllBreakpoints',
    title: 'Remove all breakpoints',
    icon: 'close-all',
    menus: ['Debug', 'breakpoint'],
    group: 9,
    enabled: () => useDebugger.getState().breakpoints.length > 0,
    run: removeAll,
  }),
  command({
    id: 'debugger.exceptions',
    title: 'Pause on exceptions',
    icon: 'zap',
    menus: ['Debug'],
    group: 7,
    items: () =>
      (Object.keys(exceptionLabels) as DebuggerOptions['exceptions'][]).map((exceptions) => {
        const checked = useDebugger.getState().options.exceptions === exceptions
        return {
          label: exceptionLabels[exceptions],
          checked,
          icon: checked ? 'check' : undefined,
          run: () => changeOptions({ exceptions }),
        }
      }),
  }),
]
