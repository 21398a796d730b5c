/** Commands that need Electron, so the headless workbench does not have them. */
export const appCommands = {}

export type AppEvents = Record<never, never>
