import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { packageVersion } from '../../main/launcher/package-root'
import { logFileIn } from '../../main/settings/log'
import { type App, startApp } from '../support/app'
import { rowNamed, runInPlayground, tree } from '../support/window'
import { startProgram } from '../support/workbench'

const dataDir = mkdtempSync(join(tmpdir(), 'chest-app-'))
const notAnInspector = createServer((_request, response) => response.end('hello'))
const stateIn = (name) => JSON.parse(readFileSync(join(dataDir, name), 'utf8')).state
const log = () => readFileSync(logFileIn(dataDir), 'utf8')
let app: App

beforeAll(async () => {
  // As an earlier run left them, on a second screen that is gone now.
  const bounds = { x: 5000, y: 40, width: 1100, height: 750 }
  writeFileSync(
    join(dataDir, 'window.json'),
    JSON.stringify({ version: 1, state: { bounds, maximized: false } }),
  )
  writeFileSync(join(dataDir, 'settings.json'), JSON.stringify({ version: 1, state: { theme: 'dark' } }))
  await once(notAnInspector.listen(0, '127.0.0.1'), 'listening')
  app = await startApp({ dataDir, args: [`127.0.0.1:${notAnInspector.address().port}`] })
})

afterAll(async () => {
  notAnInspector.close()
  await app?.close()
  rmSync(dataDir, { recursive: true, force: true, maxRetries: 5 })
})

test('a target on the command line that does not open is told in the window and the log', async () => {
  const port = String(notAnInspector.address().port)
  await app.page.getByRole('alert').filter({ hasText: port }).waitFor()
  expect(await app.call('problems.list')).toEqual([{ message: expect.stringContaining(port) }])
  expect(log()).toContain(port)
})

test('the window comes back at its size on a screen that exists, and remembers a move', async () => {
  const window = await app.electron.browserWindow(app.page)
  const bounds = await window.evaluate((window) => window.getBounds())
  expect(bounds).toMatchObject({ width: 1100, height: 750, y: 40 })
  expect(bounds.x).toBeLessThan(5000 - bounds.width)
  await app.placeWindow(app.page, { x: 120 })
  await expect.poll(() => stateIn('window.json').bounds).toEqual({ ...bounds, x: 120 })
})

test('settings open from the menu bar, take effect at once and are saved', async () => {
  const isDark = () => app.page.evaluate(() => matchMedia('(prefers-color-scheme: dark)').matches)
  expect(await isDark()).toBe(true)
  await app.pickMenu('Settings…')
  const dialog = app.page.getByRole('dialog', { name: 'Settings' })
  await dialog.getByLabel('Theme').selectOption('Light')
  await dialog.getByLabel('Font size').selectOption('14 px')
  await dialog.getByLabel('Time limit').selectOption('1 min')
  await dialog.getByLabel('Stored values').selectOption('Keep in memory only')
  await expect.poll(isDark).toBe(false)
  const code = app.page.locator('[data-panel="playground"] .view-lines')
  const size = () => code.evaluate((lines) => Number.parseInt(getComputedStyle(lines).fontSize, 10))
  await expect.poll(size).toBe(14)
  await expect
    .poll(() => stateIn('settings.json'))
    .toEqual({ theme: 'light', fontSize: 14, timeLimit: 60_000, saveValues: 'never' })
  await app.screenshot('settings')
  await dialog.getByRole('button', { name: 'Close' }).click()
  await dialog.waitFor({ state: 'detached' })
})

test('the about box shows the icon and the versions, and copies them', async () => {
  await app.pickMenu('About Chest Workbench')
  const dialog = app.page.getByRole('dialog', { name: 'About Chest Workbench' })
  await expect.poll(() => dialog.locator('img').evaluate((image) => image.naturalWidth)).toBeGreaterThan(0)
  await app.screenshot('about')
  await dialog.getByRole('button', { name: 'Copy details' }).click()
  await expect.poll(() => app.call('app.readClipboard')).toContain(`Version: ${packageVersion()}`)
  await app.page.keyboard.press('Escape')
  await dialog.waitFor({ state: 'detached' })
})

test('a menu item reveals the log, which holds the errors of the window too', async () => {
  // The real one would start a file manager.
  await app.electron.evaluate(({ shell }) => {
    shell.showItemInFolder = (path) => Object.assign(globalThis, { revealed: path })
  })
  await app.pickMenu('Reveal log file')
  await expect.poll(() => app.electron.evaluate(() => globalThis.revealed)).toBe(logFileIn(dataDir))

  await app.page.evaluate(() => reportError(new Error('on purpose')))
  await expect.poll(log).toContain('Unexpected error in the window: Error: on purpose')
  await expect.poll(() => app.errors).toEqual([expect.stringContaining('on purpose')])
  app.errors.pop()
})

test('the menu bar follows what can be done, and stays the same native menu', async () => {
  const stateOf = (label) =>
    app.electron.evaluate(({ Menu }, label) => {
      const bar = Menu.getApplicationMenu()
      globalThis.firstBar ??= bar
      const { enabled, checked } = bar.items
        .flatMap(({ submenu }) => submenu.items)
        .find((item) => item.label === label)
      return { enabled, checked, same: bar === globalThis.firstBar }
    }, label)
  const program = await startProgram({ source: 'process.stdin.once("data", () => { debugger })' })
  const { id: target } = await app.call('targets.attach', { address: program.address })
  expect(await stateOf('Step over')).toMatchObject({ enabled: false })
  program.child.stdin.write('go')
  await expect.poll(() => stateOf('Step over')).toMatchObject({ enabled: true, same: true })
  await app.call('debugger.changeOptions', { asyncStacks: true })
  await expect.poll(() => stateOf('Show async call stacks')).toMatchObject({ checked: true, same: true })
  await app.call('targets.close', { target })
})

// Last, since the test driver loses a page that has crashed.
test('a crashed window reloads into the same state', async () => {
  const program = await startProgram({
    source: 'function checkout(order) { debugger }\nprocess.stdin.once("data", () => checkout({ id: 1042 }))',
  })
  const { id: target } = await app.call('targets.attach', { address: program.address })
  program.child.stdin.write('go')
  await app.call('debugger.whenPaused', { target })
  const code = "Chest.inChest('failing', 'kept', order)"
  await app.page.locator('[data-panel="playground"]').getByText('checkout').waitFor()
  await runInPlayground(app.page, code)
  await app.nextWindow(() => rowNamed(tree(app.page, 'Variables'), 'order').dblclick())

  const window = await app.electron.browserWindow(app.page)
  const shown = async () => {
    const text = await window.evaluate(({ webContents }) =>
      webContents.executeJavaScript('document.body.innerText'),
    )
    return text.replace(/\s/g, ' ')
  }
  const state = [/program\.cjs/, /in checkout/, /failing.*kept.*id: 1042/, /Chest\.inChest\('failing'/]
  for (const part of state) await expect.poll(shown).toMatch(part)
  await expect.poll(() => app.page.evaluate(() => JSON.stringify(localStorage))).toContain('inChest')

  await window.evaluate(
    ({ webContents }) =>
      new Promise((resolve) => {
        webContents.once('did-finish-load', () => resolve())
        process.kill(webContents.getOSProcessId(), 'SIGKILL')
      }),
  )
  await expect.poll(shown).toMatch(/The window stopped \(killed\) and was reloaded/)
  for (const part of state) await expect.poll(shown).toMatch(part)
  const inspectors = () =>
    window.evaluate((main) =>
      Promise.all(
        main.constructor
          .getAllWindows()
          .filter((other) => other !== main)
          .map(({ webContents }) => webContents.executeJavaScript('document.body.innerText')),
      ),
    )
  await expect.poll(inspectors).toEqual([expect.stringContaining('1042')])
})
