import { execFile, spawn } from 'node:child_process'
import { once } from 'node:events'
import * as fs from 'node:fs'
import { tmpdir } from 'node:os'
import { basename, dirname, join } from 'node:path'
import { promisify } from 'node:util'
import { chromium } from 'playwright-core'
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest'
import { packageRoot, packageVersion } from '../../main/launcher/package-root'
import { findElectron } from '../../main/launcher/runtime'
import { isRoot } from '../../main/launcher/system'
import { startDisplay } from '../support/display'

const home = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), 'chest-package-')))
const project = join(home, 'project')
const command = join(home, 'global', 'bin', 'chest-workbench')
// Without what npm and the test runner have set, as in a user's own terminal.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^(npm_(?!config_(registry|cache))|CHEST_|VITEST|NODE_ENV)/.test(name),
  ),
)
const run = (file, args, cwd = project) => promisify(execFile)(file, args, { cwd, env })
let packed: string[]

beforeAll(async () => {
  fs.chmodSync(home, 0o755)
  fs.cpSync(join(packageRoot, 'test', 'fixtures', 'package'), project, { recursive: true })
  fs.writeFileSync(join(project, 'package.json'), '{ "private": true }')
  const { stdout } = await run('npm', ['pack', '--json', '--pack-destination', home], packageRoot)
  const [{ filename, files }] = JSON.parse(stdout)
  packed = files.map(({ path }) => path)
  const install = ['install', join(home, filename), '--prefer-offline', '--no-audit', '--no-fund']
  await run('npm', install)
  await run('npm', [...install, '--global', '--prefix', join(home, 'global')], home)
})

afterAll(() => fs.rmSync(home, { recursive: true, force: true, maxRetries: 5 }))

test('the package holds what was built, the demo and the icon, and nothing else', () => {
  const needed =
    /^(package\.json|README\.md|LICENSE|resources\/(icon\.png|demo\/.+)|out\/(main|preload|renderer|launcher|library|headless|types)\/.*\.(c?js|d\.ts|json|md|html|css|ttf|woff2|svg|png))$/
  expect(packed.filter((path) => !needed.test(path))).toEqual([])
  expect(packed).toEqual(
    expect.arrayContaining(['LICENSE', 'out/renderer/licenses.md', 'out/main/licenses.md']),
  )
})

test('the library is one and the same from import and require, and loads and starts nothing else', async () => {
  const { answer, imported, required, loaded, started } = JSON.parse(
    (await run(process.execPath, ['library.mjs'])).stdout,
  )
  expect({ answer, loaded, started }).toEqual({ answer: 42, loaded: 1, started: [] })
  expect(imported).toEqual(required)
  expect(imported).toEqual(
    expect.arrayContaining(['Chest', 'KeyNotFoundError', 'MetaLink', 'inspect', 'reflect']),
  )
})

test('its types check in an ES module and in CommonJS', async () => {
  for (const name of ['typed.mts', 'typed.cts'])
    fs.copyFileSync(join(project, 'typed.ts'), join(project, name))
  const tsc = join(packageRoot, 'node_modules', 'typescript', 'bin', 'tsc')
  const options = '--noEmit --strict --module nodenext --target es2022 typed.mts typed.cts'.split(' ')
  const { stdout } = await run(process.execPath, [tsc, ...options]).catch((failure) => failure)
  expect(stdout).toBe('')
})

test('the headless workbench attaches', async () => {
  expect((await run(process.execPath, ['headless.mjs'])).stdout).toBe('1043\n')
})

test('the command answers --version and --help, and a wrong flag with exit code 2', async () => {
  expect((await run(join(project, 'node_modules', '.bin', 'chest-workbench'), ['--version'])).stdout).toBe(
    `${packageVersion()}\n`,
  )
  expect((await run(command, ['--help'])).stdout).toContain('--data-dir DIR')
  await expect(run(command, ['--dmeo'])).rejects.toMatchObject({
    code: 2,
    stdout: '',
    stderr: 'chest-workbench: Unknown option --dmeo. See --help.\n',
  })
})

/** An ordinary user with a display, whose Electron is started with these flags. */
async function setUpUser(flags: string) {
  const folder = fs.mkdtempSync(join(home, 'user-'))
  let [electron, node] = [await findElectron({ mayFallBack: true }), process.execPath]
  const identity = isRoot ? { uid: 65_534, gid: 65_534 } : {}
  if (isRoot) {
    // Root's own folders are closed to others, so the user gets copies.
    fs.chownSync(folder, identity.uid, identity.gid)
    fs.cpSync(dirname(electron), join(home, 'runtime'), { recursive: true, force: false })
    fs.cpSync(node, join(home, 'node'), { force: false })
    electron = join(home, 'runtime', basename(electron))
    node = join(home, 'node')
  }
  const wrapper = join(folder, 'electron')
  fs.writeFileSync(wrapper, `#!/bin/sh\nexec '${electron}' --disable-gpu ${flags} "$@"\n`, { mode: 0o755 })
  const display = await startDisplay()
  onTestFinished(display.stop)
  const userEnv = { PATH: env.PATH, HOME: folder, CHEST_ELECTRON: wrapper, ...display.env }
  return { node, options: { ...identity, cwd: folder, env: userEnv } }
}

test('where the sandbox cannot start, the command says how to mend it and does not go on without', async () => {
  // Chromium then acts as on a system that forbids user namespaces.
  const { node, options } = await setUpUser('--disable-namespace-sandbox --disable-setuid-sandbox')
  await expect(promisify(execFile)(node, [command], options)).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/^chest-workbench: Chromium's sandbox cannot start.*sudo chmod 4755/s),
  })
})

test('a runtime that cannot be run, and a data folder that cannot be made, are named', async () => {
  const { node, options } = await setUpUser('')
  const file = join(project, 'package.json')
  const failureWith = (flag) =>
    promisify(execFile)(node, [command, flag, file], options).catch((failure) => failure)
  expect(await failureWith('--electron')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`chest-workbench: ${file} could not be run`),
  })
  expect(await failureWith('--data-dir')).toMatchObject({
    code: 1,
    stderr: expect.stringContaining(`could not start on the data folder ${file}`),
  })
})

test('with no display, the command names xvfb-run', async () => {
  const options = { env: { ...env, DISPLAY: '', WAYLAND_DISPLAY: '', CHEST_ELECTRON: join(home, 'none') } }
  await expect(promisify(execFile)(command, [], options)).rejects.toMatchObject({
    code: 1,
    stderr: expect.stringContaining('xvfb-run -a chest-workbench'),
  })
})

test('an ordinary user opens the demo with the sandbox on, hands over a second target, and quits', async () => {
  const { node, options } = await setUpUser('--remote-debugging-port=0')
  const first = spawn(node, [command, '--demo'], options)
  const ended = once(first, 'close')
  onTestFinished(async () => void (first.kill() && (await ended)))
  let said = ''
  first.stderr.on('data', (chunk) => {
    said += chunk
  })
  await expect.poll(() => said, { timeout: 60_000 }).toMatch(/DevTools listening on ws:\S+\n/)

  const browser = await chromium.connectOverCDP(/ws:\S+/.exec(said)[0])
  const context = browser.contexts()[0]
  const page = context.pages()[0] ?? (await context.waitForEvent('page'))
  await page.waitForSelector('#root > *', { state: 'attached' })
  const call = async (name) => (await page.evaluate((name) => window.workbench.call(name, {}), name)).value
  const launched = async () => (await call('targets.list')).filter(({ origin }) => origin === 'launched')
  await expect.poll(launched).toHaveLength(1)
  expect(await call('app.about')).toMatchObject({ sandboxed: true, version: packageVersion() })

  if (process.platform === 'linux') {
    const { processInfo } = await (await browser.newBrowserCDPSession()).send('SystemInfo.getProcessInfo')
    const status = fs.readFileSync(
      `/proc/${processInfo.find(({ type }) => type === 'renderer').id}/status`,
      'utf8',
    )
    expect(status).toMatch(/^Seccomp:\s+2$/m)
    expect(status).toMatch(/^NSpid:\s+\d+\s+\d+/m)
    expect(status).not.toMatch(/^Uid:\s+0\s/m)
  }

  fs.writeFileSync(join(options.cwd, 'second.js'), 'setInterval(() => {}, 1000)')
  const second = await promisify(execFile)(node, [command, 'second.js'], options)
  expect(second.stderr).toContain('already open')
  await expect.poll(launched).toHaveLength(2)
  const targets = await launched()
  expect(targets[1].entry).toBe(join(options.cwd, 'second.js'))
  expect(await call('problems.list')).toEqual([])

  first.kill('SIGINT')
  expect(await ended).toEqual([0, null])
  for (const { pid } of targets) await expect.poll(() => fs.existsSync(`/proc/${pid}/fd/0`)).toBe(false)
}, 180_000)
