import { join } from 'node:path'
import type { Events } from '../../shared/contract'
import type { Handlers } from '../../shared/contract/define'
import {
  defaultSettings,
  type Problem,
  type Settings,
  type SettingsEvents,
  type settingsCommands,
  settingsSchema,
} from '../../shared/contract/settings'
import { messageOf } from '../../shared/failure'
import { Listeners } from '../../shared/listeners'
import { maxProblemLength, maxProblems } from './limits'
import { appendToLog } from './log'
import { openStateFile } from './state-file'

export interface SettingsOptions {
  dataDir: string
  emit<Name extends keyof SettingsEvents>(event: Name, payload: Events[Name]): void
}

export interface WorkbenchSettings {
  handlers: Handlers<typeof settingsCommands>
  current(): Settings
  change(changes: Partial<Settings>): Settings
  /** The listener is called after each change. */
  onChange(listener: () => void): void
  /** Logs a problem and shows it in the window. */
  report(problem: Problem): void
  close(): Promise<void>
}

export async function openSettings({ dataDir, emit }: SettingsOptions): Promise<WorkbenchSettings> {
  const problems: Problem[] = []
  const changed = new Listeners<[]>()

  function report({ message, ...rest }: Problem): void {
    const problem = { ...rest, message: message.slice(0, maxProblemLength) }
    problems.push(problem)
    if (problems.length > maxProblems) problems.shift()
    appendToLog(dataDir, message)
    emit('problems.added', problem)
  }

  // Only what the person chose is stored, so that the rest follows the defaults of later versions.
  const file = await openStateFile<Partial<Settings>>({
    path: join(dataDir, 'settings.json'),
    version: 1,
    schema: settingsSchema.partial(),
    initial: {},
    report,
  })
  const current = (): Settings => ({ ...defaultSettings, ...file.current() })

  function change(changes: Partial<Settings>): Settings {
    const given = Object.entries(changes).filter(([, value]) => value !== undefined)
    file.set({ ...file.current(), ...Object.fromEntries(given) })
    emit('settings.changed', current())
    changed.notify((error) => report({ message: messageOf(error) }))
    return current()
  }

  return {
    handlers: {
      'settings.get': current,
      'settings.change': change,
      'problems.list': () => [...problems],
      'problems.report': report,
    },
    current,
    change,
    onChange: changed.add,
    report,
    close: file.flush,
  }
}
