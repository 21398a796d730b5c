import { execFile } from 'node:child_process'
import { mkdtemp, readFile, rm } from 'node:fs/promises'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { promisify } from 'node:util'
import { _electron, type ElectronApplication, type Locator, type Page } from 'playwright-core'
import { buildApp } from '../../main/build/app'
import { parseCommandLine } from '../../main/launcher/command-line'
import { packageRoot } from '../../main/launcher/package-root'
import { environmentFor } from '../../main/launcher/request'
import { findElectron } from '../../main/launcher/runtime'
import { isRoot } from '../../main/launcher/system'
import { logFileIn } from '../../main/settings/log'
import type { CommandInput, CommandName, CommandOutput } from '../../shared/contract'
import { fromFailure } from '../../shared/failure'
import { startDisplay } from './display'

export interface AppOptions {
  /** As on the command line, such as `['--demo']` or `['9229']`. */
  args?: string[]
  /** Kept on closing, so that a second app can open it. The default is a temporary one. */
  dataDir?: string
  env?: Record<string, string>
  chromiumFlags?: string[]
}

export type App = Awaited<ReturnType<typeof startApp>>

async function firstDrawnWindow(electron: ElectronApplication): Promise<Page> {
  const page = await electron.firstWindow({ timeout: 90_000 })
  await page.waitForSelector('#root > *', { state: 'attached', timeout: 90_000 })
  return page
}

/** Starts the real app on a display of its own, after building what has changed. */
export async function startApp(options: AppOptions = {}) {
  const executablePath = await findElectron({ mayFallBack: true })
  await buildApp()
  const dataDir = options.dataDir ?? (await mkdtemp(join(tmpdir(), 'chest-app-')))
  const line = parseCommandLine(['--data-dir', dataDir, ...(options.args ?? [])], packageRoot)
  if (line.action !== 'open') throw new Error(`--${line.action} opens no window`)

  const display = await startDisplay()
  const env = { ...process.env, ...display.env, ...options.env }
  const cleanUp = async () => {
    await display.stop()
    if (!options.dataDir) await rm(dataDir, { recursive: true, force: true, maxRetries: 5 })
  }
  const electron = await _electron
    .launch({
      executablePath,
      args: ['--disable-gpu', ...(options.chromiumFlags ?? []), packageRoot],
      env: environmentFor(line.request, env),
      chromiumSandbox: !isRoot,
      colorScheme: null,
      timeout: 120_000,
    })
    .catch((error) => cleanUp().then(() => Promise.reject(error)))

  let closed = false
  /** What `close` will fail on. A test that provokes an error takes it out. */
  const errors: string[] = []
  electron.context().on('weberror', (error) => errors.push(error.error().stack || String(error.error())))
  electron.context().on('console', (message) => {
    if (message.type() === 'error' && /Content Security Policy/.test(message.text()))
      errors.push(message.text())
  })
  const page = await firstDrawnWindow(electron).catch(async (error) => {
    await electron.close().finally(cleanUp)
    throw new Error([error.message, ...errors].join('\n'))
  })

  async function call<Name extends CommandName>(
    name: Name,
    input?: CommandInput<Name>,
  ): Promise<CommandOutput<Name>> {
    const reply = await page.evaluate(
      ([name, input]) => window.workbench.call(name, input),
      [name, input ?? {}],
    )
    if (!reply.ok) throw fromFailure(reply.failure)
    return reply.value
  }

  return {
    electron,
    page,
    dataDir,
    /** The environment of its display, for a second command line. */
    env,
    errors,
    call,

    /** The window that `action` opens. */
    async nextWindow(action: () => Promise<unknown>): Promise<Page> {
      const [opened] = await Promise.all([electron.waitForEvent('window'), action()])
      return opened
    },

    /** Answers the next native open or save dialog with these paths. None cancels it. */
    answerFileDialog: (paths: string[]) =>
      electron.evaluate(({ dialog }, filePaths) => {
        const answer = async () => ({
          canceled: filePaths.length === 0,
          filePaths,
          filePath: filePaths[0] ?? '',
        })
        Object.assign(dialog, { showOpenDialog: answer, showSaveDialog: answer })
      }, paths),

    /** Picks the item of the native menu bar that has this label, once it is there and enabled. */
    pickMenu: (label: string) =>
      electron.evaluate(async ({ Menu }, label) => {
        for (let tries = 0; tries < 400; tries++) {
          const items = Menu.getApplicationMenu()?.items.flatMap((menu) => menu.submenu?.items ?? [])
          const item = items?.find((item) => item.label === label && item.enabled)
          if (item) return void item.click({})
          await new Promise((resolve) => setTimeout(resolve, 50))
        }
        throw new Error(`The menu bar has no enabled item '${label}'`)
      }, label),

    /** Writes out/screenshots/NAME-light.png and NAME-dark.png, and gives their paths. */
    async screenshot(name: string, of: Page = page): Promise<string[]> {
      const before = await call('settings.get')
      const paths = []
      for (const theme of ['light', 'dark'] as const) {
        await call('settings.change', { theme })
        await of.waitForFunction((theme) => matchMedia(`(prefers-color-scheme: ${theme})`).matches, theme)
        await of.evaluate(
          () => new Promise((drawn) => requestAnimationFrame(() => requestAnimationFrame(drawn))),
        )
        paths.push(join(packageRoot, 'out', 'screenshots', `${name}-${theme}.png`))
        await of.screenshot({ path: paths.at(-1), animations: 'disabled' })
      }
      await call('settings.change', { theme: before.theme })
      return paths
    },

    /** Moves or resizes a window's content on the 2400×1300 screen. */
    async placeWindow(of: Page, bounds: { x?: number; y?: number; width?: number; height?: number }) {
      const window = await electron.browserWindow(of)
      const { width, height } = await window.evaluate((window, bounds) => {
        const wanted = { ...window.getContentBounds(), ...bounds }
        window.setContentBounds(wanted)
        return wanted
      }, bounds)
      await of.waitForFunction(
        ([width, height]) => innerWidth === width && innerHeight === height,
        [width, height],
      )
    },

    /** The middle of an element in screen coordinates, for xdotool. */
    async screenPoint(locator: Locator): Promise<{ x: number; y: number }> {
      const box = await locator.boundingBox()
      if (!box) throw new Error(`${locator} is not visible`)
      const window = await electron.browserWindow(locator.page())
      const content = await window.evaluate((window) => window.getContentBounds())
      return {
        x: Math.round(content.x + box.x + box.width / 2),
        y: Math.round(content.y + box.y + box.height / 2),
      }
    },

    async xdotool(...args: (string | number)[]): Promise<string> {
      return (await promisify(execFile)('xdotool', args.map(String), { env })).stdout
    },

    /** Quits the app, and throws if a page or the main process had an uncaught error. */
    async close(): Promise<void> {
      if (closed) return
      closed = true
      try {
        await electron.close()
        const log = await readFile(logFileIn(dataDir), 'utf8')
        errors.push(...(log.match(/(Unexpected error in main|Closing failed).*(\n {2}.*)*/g) ?? []))
      } finally {
        await cleanUp()
      }
      if (errors.length > 0) throw new Error(`The app had uncaught errors:\n${errors.join('\n\n')}`)
    },
  }
}
