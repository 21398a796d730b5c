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
  /** Logs a problem and shows it in the window. */
  report(problem: Problem): void
  close(): Promise<void>
}

export async function openSettings({ dataDir, emit }: SettingsOptions): Promise<WorkbenchSettings> {
  const problems: Problem[] = []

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
    report,
    close: file.flush,
  }
}
