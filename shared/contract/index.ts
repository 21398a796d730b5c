import type { z } from 'zod'
import { type AppEvents, appCommands } from './app'
import { type ChestEvents, chestCommands } from './chests'
import { type DebuggerEvents, debuggerCommands } from './debugger'
import type { OutputOf } from './define'
import { type InspectorEvents, inspectorCommands } from './inspector'
import { type LinkEvents, linkCommands } from './links'
import { type PlaygroundEvents, playgroundCommands } from './playground'
import { type SettingsEvents, settingsCommands } from './settings'
import { type StoreEvents, storeCommands } from './store'
import { type TargetEvents, targetCommands } from './targets'
import { type ValueEvents, valueCommands } from './values'

export const workbenchCommands = {
  ...settingsCommands,
  ...targetCommands,
  ...valueCommands,
  ...debuggerCommands,
  ...playgroundCommands,
  ...chestCommands,
  ...storeCommands,
  ...linkCommands,
  ...inspectorCommands,
}
export type WorkbenchCommandName = keyof typeof workbenchCommands

export const commands = { ...workbenchCommands, ...appCommands }
export type CommandName = keyof typeof commands
export type CommandInput<Name extends CommandName> = z.input<(typeof commands)[Name]['input']>
export type CommandOutput<Name extends CommandName> = OutputOf<(typeof commands)[Name]>

export type Events = SettingsEvents &
  TargetEvents &
  ValueEvents &
  DebuggerEvents &
  PlaygroundEvents &
  ChestEvents &
  StoreEvents &
  LinkEvents &
  InspectorEvents &
  AppEvents
export type EventName = keyof Events
