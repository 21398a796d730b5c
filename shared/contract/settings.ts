import { z } from 'zod'
import { command } from './define'

export const settingsSchema = z.object({
  theme: z.enum(['system', 'light', 'dark']),
  fontSize: z.number().int().min(9).max(24),
  /** How long evaluated code may run, in milliseconds. */
  timeLimit: z.number().int().min(100).max(600_000),
  /** Whether stored values are written to the disk. */
  saveValues: z.enum(['ask', 'always', 'never']),
})
export type Settings = z.infer<typeof settingsSchema>

export const defaultSettings: Settings = { theme: 'system', fontSize: 12, timeLimit: 5000, saveValues: 'ask' }

/** Something that went wrong in the background, with no command to fail. */
export interface Problem {
  message: string
  target?: string
}

export const settingsCommands = {
  'settings.get': command<Settings>()(z.object({})),
  'settings.change': command<Settings>()(settingsSchema.partial()),
  /** The latest problems, for a window that opens after them. */
  'problems.list': command<Problem[]>()(z.object({})),
  /** Logs a problem and announces it as `problems.added`. */
  'problems.report': command()(z.object({ message: z.string(), target: z.string().max(200).optional() })),
}

export interface SettingsEvents {
  'settings.changed': Settings
  'problems.added': Problem
}
