import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createServer } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, it, onTestFinished } from 'vitest'
import { type App, startApp } from '../support/app'
import { runFromPalette, runInPlayground } from '../support/window'
import { startProgram, stayAlive, tempFolder } from '../support/workbench'

let app: App
beforeAll(async () => {
  app = await startApp({ env: { CHEST_PROCESS_ROOT: `${process.pid}` } })
})
afterAll(() => app?.close())

const tab = (name: string | RegExp) =>
  app.page.getByRole('tablist', { name: 'Targets' }).getByRole('tab', { name })
const dialog = (name: string | RegExp) => app.page.getByRole('dialog', { name })
const output = () => app.page.getByRole('log', { name: 'Program output' })

it('says in the dialog what is wrong with an address, and then attaches', async () => {
  const { page } = app
  await tab('Scratch').waitFor()
  await app.screenshot('targets-start')
  const server = createServer((_request, response) => response.end('hello'))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close())
  const program = await startProgram({ source: `globalThis.shop = 'open'; ${stayAlive}`, name: 'shop.cjs' })

  await page.getByRole('button', { name: 'Attach…' }).last().click()
  const submit = async (address: string) => {
    await dialog('Attach').getByLabel('Address').fill(address)
    await page.keyboard.press('Enter')
  }
  await submit(`${(server.address() as AddressInfo).port}`)
  await dialog('Attach').getByRole('alert').getByText('is not a Node inspector').waitFor()
  await app.screenshot('targets-attach')
  await submit('debug.invalid:9229')
  await dialog('Attach over the network?').getByRole('button', { name: 'Cancel' }).click()
  await submit(program.address)
  await tab('shop.cjs').waitFor()
  expect(await (await runInPlayground(page, "console.log('<b>said</b>'); shop")).innerText()).toContain(
    "'open'",
  )
  await page.getByRole('tab', { name: 'Program output' }).click()
  await output().getByText('<b>said</b>').waitFor()

  program.child.kill('SIGKILL')
  await tab(/shop.cjs.*ended/).waitFor()
  await app.screenshot('targets-ended')
  await runFromPalette(page, 'Close target')
  await tab('shop.cjs').waitFor({ state: 'detached' })
})

it('attaches to a listed process that has no inspector, after asking', async () => {
  const file = join(tempFolder({ 'plain.cjs': `${stayAlive}console.log('up')` }), 'plain.cjs')
  const plain = spawn(process.execPath, ['--inspect-port=0', file])
  onTestFinished(() => void plain.kill('SIGKILL'))
  await once(plain.stdout, 'data')
  await app.page.keyboard.press('Control+Shift+A')
  await dialog('Attach')
    .getByRole('button', { name: /plain\.cjs.*no inspector/ })
    .click()
  await dialog(/Open the inspector/)
    .getByRole('button', { name: 'Open and attach' })
    .click()
  await tab('plain.cjs').waitFor()
  await runFromPalette(app.page, 'Close target')
  await tab('plain.cjs').waitFor({ state: 'detached' })
  expect([plain.exitCode, plain.signalCode]).toEqual([null, null])
})

it('launches a script, takes its input, links its errors, restarts and stops it', async () => {
  const { page } = app
  const folder = tempFolder({
    'greeter.js': `console.log(process.env.GREETING, process.argv[2])
process.stdin.on('data', (line) => console.error(new Error('heard ' + String(line).trim())))`,
  })
  await page.getByRole('tab', { name: 'Results' }).click()
  await page.getByRole('button', { name: 'Launch a script…' }).click()
  await app.answerFileDialog([join(folder, 'greeter.js')])
  await dialog('Launch').getByRole('button', { name: 'Choose a script' }).click()
  await dialog('Launch').getByLabel('Arguments').fill('"big world"')
  await dialog('Launch').getByLabel('Environment').fill('GREETING=hello')
  await app.screenshot('targets-launch')
  await dialog('Launch').getByRole('button', { name: 'Launch' }).click()
  await output().getByText('hello big world').waitFor()

  await page.getByLabel('Input for the program').fill('knock')
  await page.keyboard.press('Enter')
  await output()
    .getByRole('button', { name: /greeter\.js:2/ })
    .click()
  await page.getByRole('tab', { name: 'greeter.js', exact: true }).waitFor()
  await app.screenshot('targets-output')

  await page.getByRole('button', { name: 'Restart' }).click()
  await expect.poll(() => output().getByText('hello big world').count()).toBe(2)
  await page.getByRole('button', { name: 'Stop' }).click()
  await tab(/greeter.js.*ended/).waitFor()
})

it('starts the demo, paused at the order that is too cheap', async () => {
  await runFromPalette(app.page, 'Try the demo')
  await tab(/shop.js.*paused/).waitFor()
  await app.page.getByRole('tab', { name: 'Results' }).click()
  expect(await (await runInPlayground(app.page, '[due, expected]')).innerText()).toContain('[350, 360]')
  await app.page.getByRole('tab', { name: 'Program output' }).click()
  await output().getByText('order 1041').waitFor()
  expect(await output().getByText('The shop is open.').count()).toBe(1)
})
