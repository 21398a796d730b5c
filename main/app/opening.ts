import { type BrowserWindow, dialog } from 'electron'
import { messageOf, toFailure } from '../../shared/failure'
import type { Opening } from '../launcher/request'
import type { Workbench } from '../workbench'

const openingCommands: Opening['command'][] = ['targets.attach', 'targets.launch', 'targets.demo']

/** Opens a target that a command line named, ours or a second one's. */
export async function openTarget(
  opening: Opening,
  workbench: Workbench,
  window: BrowserWindow,
): Promise<void> {
  if (!openingCommands.includes(opening.command))
    throw new Error(`A command line cannot run ${opening.command}.`)
  try {
    await workbench.run(opening.command, opening.input)
  } catch (error) {
    if (opening.command !== 'targets.attach' || toFailure(error).name !== 'RemoteAddressError') throw error
    if (await confirmRemote(window, messageOf(error)))
      await workbench.run('targets.attach', { ...opening.input, allowRemote: true })
  }
}

async function confirmRemote(window: BrowserWindow, warning: string): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    message: 'Attach to another machine?',
    detail: warning,
    buttons: ['Cancel', 'Attach'],
    defaultId: 0,
    cancelId: 0,
  })
  return response === 1
}
