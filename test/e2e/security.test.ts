import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { createServer } from 'node:http'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { afterAll, afterEach, beforeAll, describe, expect, test } from 'vitest'
import { packageRoot } from '../../main/launcher/package-root'
import { isRoot } from '../../main/launcher/system'
import { type App, startApp } from '../support/app'
import { rowNamed, runInPlayground, tree } from '../support/window'
import { tempFolder } from '../support/workbench'

let app: App
let portal
/** A server of our own that stands for the outside world: nothing may ever reach it. */
const outside = createServer((_request, response) => response.end('reached'))
let outsideUrl: string
let connections = 0
const netLog = join(mkdtempSync(join(tmpdir(), 'chest-net-')), 'log.json')

beforeAll(async () => {
  await once(outside.on('connection', () => connections++).listen(0, '127.0.0.1'), 'listening')
  outsideUrl = `http://127.0.0.1:${outside.address().port}/`
  app = await startApp({ chromiumFlags: [`--log-net-log=${netLog}`] })
  portal = await app.nextWindow(() =>
    app.page.evaluate(() => void window.open('about:blank', 'a-portal', 'width=400,height=300,left=0,top=0')),
  )
})

afterEach(() => {
  // These tests provoke the policy's complaints.
  app.errors.splice(0, Infinity, ...app.errors.filter((error) => !/Content Security Policy/.test(error)))
  expect(connections).toBe(0)
})

afterAll(async () => {
  outside.close()
  await app?.close()
  rmSync(dirname(netLog), { recursive: true })
})

const windowCount = () => app.electron.evaluate(({ BrowserWindow }) => BrowserWindow.getAllWindows().length)

describe.each([
  ['the main window', () => app.page],
  ['a portal window', () => portal],
])('%s', (_name, page) => {
  test('is sandboxed and isolated, with no Node in its page', async () => {
    const window = await app.electron.browserWindow(page())
    const electron = Number.parseInt((await app.call('app.about')).electron, 10)
    expect(await window.evaluate((window) => window.webContents.getLastWebPreferences())).toMatchObject({
      // Root has no sandbox to give, and from version 45 Electron must not be asked for one.
      sandbox: !isRoot || electron < 45,
      contextIsolation: true,
      nodeIntegration: false,
      nodeIntegrationInSubFrames: false,
      webSecurity: true,
      allowRunningInsecureContent: false,
      experimentalFeatures: false,
      webviewTag: false,
    })
    const names = ['require', 'process', 'Buffer', 'ipcRenderer']
    expect(await page().evaluate((names) => names.filter((name) => name in globalThis), names)).toEqual([])
  })

  test('runs no script from markup or from a string', async () => {
    const outcome = await page().evaluate(async () => {
      const blocked = new Set()
      const bothBlocked = new Promise((resolve) =>
        document.addEventListener('securitypolicyviolation', ({ effectiveDirective }) => {
          if (blocked.add(effectiveDirective).size === 2) resolve()
        }),
      )
      const holder = document.body.appendChild(document.createElement('div'))
      holder.innerHTML = '<img src="data:," onerror="window.ran = true">'
      holder.append(Object.assign(document.createElement('script'), { text: 'window.ran = true' }))
      await bothBlocked
      holder.remove()
      // The test driver's own evaluation is exempt from the policy, and a timer is not.
      await new Promise((resolve) => setTimeout(resolve))
      const compiling = await (async () => new Function('window.ran = true')())().catch((error) => error.name)
      return { ran: 'ran' in window, compiling }
    })
    expect(outcome).toEqual({ ran: false, compiling: 'EvalError' })
  })

  test('loads nothing from a host or from the disk', async () => {
    const iconUrl = pathToFileURL(join(packageRoot, 'resources', 'icon.png')).href
    const outcomes = await page().evaluate(
      ([url, iconUrl]) => {
        const endOf = (source) =>
          new Promise((resolve) => {
            for (const type of ['load', 'open', 'error']) source.addEventListener(type, () => resolve(type))
          }).finally(() => source.remove?.())
        const add = (tag, properties) =>
          document.head.appendChild(Object.assign(document.createElement(tag), properties))
        return Promise.all([
          fetch(url, { mode: 'no-cors' }).then(
            () => 'load',
            () => 'error',
          ),
          endOf(new WebSocket(url.replace('http', 'ws'))),
          endOf(add('script', { src: url })),
          endOf(add('link', { rel: 'stylesheet', href: url })),
          ...[url, iconUrl, 'app://workbench/..%2f..%2fresources/icon.png'].map((src) =>
            endOf(add('img', { src })),
          ),
        ])
      },
      [outsideUrl, iconUrl],
    )
    expect(outcomes).toEqual(Array(7).fill('error'))
  })

  test('opens no foreign window', async () => {
    const opened = await page().evaluate(
      (url) =>
        [
          [url, 'named'],
          ['app://workbench/index.html', 'second'],
          ['about:blank', '_blank'],
          ['about:blank', 'unsafe', 'nodeIntegration=yes'],
          ['about:blank', 'covering', 'width=300,kiosk=yes'],
        ].filter((request) => window.open(...request) !== null),
      outsideUrl,
    )
    expect(opened).toEqual([])
    expect(await windowCount()).toBe(2)
  })

  test('is denied every permission', async () => {
    const states = await page().evaluate(() =>
      Promise.all([
        Notification.requestPermission(),
        ...['geolocation', 'camera', 'microphone', 'clipboard-read'].map(
          async (name) => (await navigator.permissions.query({ name })).state,
        ),
      ]),
    )
    expect(states).toEqual(Array(5).fill('denied'))
  })
})

test('a portal window opens no window of its own', async () => {
  expect(await portal.evaluate(() => window.open('about:blank', 'nested') === null)).toBe(true)
})

test("Chromium's network is shut also behind the page's policy", async () => {
  const outcome = await app.electron.evaluate(
    ({ net }, url) => net.fetch(url).then(() => 'reached', String),
    outsideUrl,
  )
  expect(outcome).toMatch(/ERR_BLOCKED_BY_CLIENT/)
})

describe('commands', () => {
  test('the page is given the bridge and nothing else', async () => {
    expect(await app.page.evaluate(() => Object.keys(window.workbench).sort())).toEqual([
      'call',
      'listen',
      'pathOf',
      'platform',
    ])
  })

  test.each([
    ['no.such', {}, /no command/i],
    ['constructor', {}, /no command/i],
    ['__proto__', {}, /no command/i],
    [7, {}, /no command/i],
    ['settings.change', { fontSize: 'huge' }, /fontSize/],
    ['app.writeClipboard', { text: 7 }, /text/],
    ['app.setMenus', { menus: [{ label: 'File', items: [{ role: 'toggleDevTools' }] }] }, /items/],
  ])('%s with %j is refused', async (name, input, message) => {
    await expect(app.call(name, input)).rejects.toThrow(message)
  })

  test('are refused from another window, even one with our preload', async () => {
    const reply = await app.electron.evaluate(
      async ({ BrowserWindow }, preload) => {
        const stranger = new BrowserWindow({ show: false, webPreferences: { preload } })
        await stranger.loadURL('about:blank')
        const reply = await stranger.webContents.executeJavaScript(
          "workbench.call('settings.change', { fontSize: 20 })",
        )
        stranger.destroy()
        return reply
      },
      join(packageRoot, 'out', 'preload', 'index.cjs'),
    )
    expect(reply).toMatchObject({ ok: false, failure: { name: 'ForbiddenError' } })
    expect((await app.call('settings.get')).fontSize).not.toBe(20)
  })
})

test('markup in a name, a value, a path, an error or output stays text', async () => {
  const markup = '<img src=x id=injected onerror=alert(1)>'
  const source = `const markup = ${JSON.stringify(markup)}
console.log(markup)
const named = { [markup]: class {} }
const hostile = Object.assign(new named[markup](), { [markup]: markup, error: new Error(markup) })
Chest.inChest(markup, markup, hostile)
;({ [markup](value) { debugger } })[markup](hostile)`
  const name = process.platform === 'win32' ? 'program.cjs' : `${markup}.cjs`
  const program = join(tempFolder({ [name]: source }), name)
  const { id: target } = await app.call('targets.launch', { kind: 'script', program })
  await app.call('debugger.whenPaused', { target })
  await app.call('problems.report', { message: markup })

  const { page } = app
  const showsIt = (place) => place.getByText(markup).first().waitFor({ state: 'attached' })
  for (const name of ['Call stack', 'Variables', 'Chests']) await showsIt(tree(page, name))
  await showsIt(page.getByRole('tab'))
  await showsIt(await runInPlayground(page, 'throw value.error'))
  await page.getByRole('tab', { name: /output/i }).click()
  await showsIt(page.locator('[data-panel=output]'))
  const inspector = await app.nextWindow(() => rowNamed(tree(page, 'Variables'), 'value').dblclick())
  await showsIt(inspector.getByRole('tree'))
  await page.getByRole('button', { name: /problem/ }).click()
  await showsIt(page.getByRole('dialog'))

  for (const window of [page, inspector]) expect(await window.locator('#injected').count()).toBe(0)
  expect(app.errors).toEqual([])
  await inspector.close()
  await app.call('targets.close', { target })
})

// Late, since the test driver goes on waiting for a navigation that was refused.
test('no window navigates', async () => {
  const outcomes = await app.electron.evaluate(
    ({ BrowserWindow }, url) =>
      Promise.all(
        BrowserWindow.getAllWindows().map(async ({ webContents }) => {
          const attempt = new Promise((resolve) => webContents.once('will-frame-navigate', resolve))
          webContents.executeJavaScript(`location.href = '${url}'`)
          return [webContents.getURL(), (await attempt).defaultPrevented]
        }),
      ),
    outsideUrl,
  )
  expect(outcomes.sort()).toEqual([
    ['about:blank', true],
    ['app://workbench/index.html', true],
  ])
})

test('from start to quit, Chromium has not so much as tried a request', async () => {
  await app.close()
  const log = readFileSync(netLog, 'utf8')
  expect(log).toContain('"logEventTypes"')
  expect(log.match(/"(url|host)":"(https?|wss?):[^"]*"/g)).toBeNull()
})
