import { expect, it, vi } from 'vitest'
import { fileDialogs } from '../../../main/app/file-dialogs'

// A native dialog waits for a person, so these stand in for one.
const dialog = vi.hoisted(() => ({ showOpenDialog: vi.fn(), showSaveDialog: vi.fn() }))
vi.mock('electron', () => ({ dialog }))

it('starts a file dialog in the folder where the last one ended, unless another is asked for', async () => {
  const { 'app.chooseOpen': open, 'app.chooseSave': save } = fileDialogs(() => undefined)
  const starts = (shown) => shown.mock.calls.map(([, { defaultPath }]) => defaultPath)
  dialog.showOpenDialog.mockResolvedValue({ filePaths: ['/reports/a.chest'] })
  dialog.showSaveDialog.mockResolvedValue({ canceled: true, filePath: '' })

  await save({ title: 'Export', defaultPath: 'runs.json' })
  await open({ title: 'Import', pick: 'file' })
  await save({ title: 'Export', defaultPath: 'runs.json' })
  await open({ title: 'Import', pick: 'file' })
  await open({ title: 'Script', pick: 'file', defaultPath: '/app' })
  expect(starts(dialog.showSaveDialog)).toEqual(['runs.json', '/reports/runs.json'])
  expect(starts(dialog.showOpenDialog)).toEqual([undefined, '/reports', '/app'])
})
