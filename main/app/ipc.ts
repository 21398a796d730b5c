import { type BrowserWindow, type IpcMainInvokeEvent, ipcMain } from 'electron'
import { z } from 'zod'
import { workbenchCommands } from '../../shared/contract'
import { appCommands } from '../../shared/contract/app'
import { commandChannel, eventChannel } from '../../shared/contract/bridge'
import type { Handlers, Reply } from '../../shared/contract/define'
import { toFailure, WorkbenchError } from '../../shared/failure'
import type { Workbench } from '../workbench'
import { pageUrl } from './page'

export interface Answerers {
  workbench: Workbench
  handlers: Handlers<typeof appCommands>
}

/** Answers commands from the main window's own page, and from nothing else. Early ones wait for `ready`. */
export function answerCommands(window: BrowserWindow, ready: Promise<Answerers>): void {
  function isOurPage({ sender, senderFrame }: IpcMainInvokeEvent): boolean {
    if (window.isDestroyed() || sender !== window.webContents) return false
    return senderFrame === sender.mainFrame && senderFrame.url.split('#')[0] === pageUrl
  }

  async function run(name: unknown, input: unknown): Promise<unknown> {
    const { workbench, handlers } = await ready
    if (isKeyOf(workbenchCommands, name)) return workbench.run(name, input as never)
    if (!isKeyOf(appCommands, name))
      throw new WorkbenchError('UnknownCommandError', `There is no command ${name}.`)
    const parsed = appCommands[name].input.safeParse(input)
    if (parsed.success) return handlers[name](parsed.data as never)
    throw new WorkbenchError('InvalidInputError', `Wrong input for ${name}: ${z.prettifyError(parsed.error)}`)
  }

  ipcMain.handle(commandChannel, async (event, name: unknown, input: unknown): Promise<Reply<unknown>> => {
    try {
      if (!isOurPage(event))
        throw new WorkbenchError('ForbiddenError', 'Only the main window may send commands.')
      return { ok: true, value: await run(name, input) }
    } catch (error) {
      return { ok: false, failure: toFailure(error) }
    }
  })
}

/** An event for a page that is gone or still loading is dropped: a page asks for the state when it starts. */
export function sendEvent(window: BrowserWindow, event: string, payload: unknown): void {
  if (!window.isDestroyed() && !window.webContents.isCrashed())
    window.webContents.send(eventChannel, event, payload)
}

function isKeyOf<Table extends object>(table: Table, name: unknown): name is keyof Table {
  return typeof name === 'string' && Object.hasOwn(table, name)
}
