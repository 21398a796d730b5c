import type { Reply } from './define'

export const commandChannel = 'workbench:command'
export const eventChannel = 'workbench:event'

/** All that the preload gives the page, as `window.workbench`. renderer/bridge.ts adds the contract's types. */
export interface Bridge<DroppedFile> {
  platform: string
  call(name: string, input: unknown): Promise<Reply<unknown>>
  listen(listener: (event: string, payload: unknown) => void): void
  pathOf(file: DroppedFile): string
}
