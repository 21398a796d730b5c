import { readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, it, onTestFinished } from 'vitest'
import { startApp } from '../support/app'
import { seriousViolations } from '../support/axe'
import { libraryPath } from '../support/chests'
import { rowNamed, runInPlayground, tree } from '../support/window'
import { startProgram, tempFolder } from '../support/workbench'

const shop = (library, discount) => `
  const { Chest } = require(${JSON.stringify(library)})
  class Order {
    #token = 'a1'
    id = 1042
    status = 'priced'
    customer = { name: 'Ada', tier: 3, since: new Date(0) }
    lines = [{ sku: 'lamp', price: 39 }, { sku: 'desk', price: 249 }, ...(${discount} ? [{ sku: 'coupon', price: -${discount} }] : [])]
    due = 288 - ${discount}
    self = this
    ${discount ? '' : "warning = 'no coupon found'"}
  }
  globalThis.order = new Order()
  const settings = Chest.persisted('settings', { ifNew: () => ({ darkMode: false, runs: 0, users: { ada: 1 } }) })
  settings.open().then(() => {
    settings.ref('runs').value += 1
    settings.ref('darkMode').watch((value) => console.log('darkMode is', value))
    console.log('ready')
  })
  process.stdin.resume()`

async function openOn(dataDir, discount) {
  const program = await startProgram({
    source: shop(await libraryPath(), discount),
    name: 'shop/server.cjs',
    cwd: dataDir,
  })
  await program.printed('ready')
  const app = await startApp({ dataDir, args: [program.address] })
  let closing: Promise<void> | undefined
  const close = () => {
    closing ??= app.close()
    return closing
  }
  onTestFinished(close)
  await app.page.getByText('shop/server.cjs').first().waitFor()
  return { app, close, program, page: app.page, chests: tree(app.page, 'Chests') }
}

async function pick(row, ...labels) {
  await row.click({ button: 'right' })
  for (const label of labels) await row.page().getByRole('menuitem', { name: label }).click()
}

/** A drag from the system's file manager, as Chromium receives it. */
async function dropFile(row, file) {
  const { x, y } = await row.boundingBox()
  const session = await row.page().context().newCDPSession(row.page())
  const data = { items: [], files: [file], dragOperationsMask: 1 }
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await session.send('Input.dispatchDragEvent', { type, x: x + 80, y: y + 8, data })
}

it('stores a value, restarts both the program and the app, and compares the two runs', {
  timeout: 240_000,
}, async () => {
  const dataDir = tempFolder()
  const first = await openOn(dataDir, 0)
  await runInPlayground(first.page, `Chest.put('before', order)`)
  await first.page.getByText('Values not saved yet').waitFor()
  expect(await seriousViolations(first.app)).toEqual([])
  await first.page.getByRole('button', { name: 'Save to disk' }).click()
  await first.page.getByText('All chests saved').waitFor()
  await first.program.kill()
  await first.close()

  const { app, page, chests, program } = await openOn(dataDir, 20)
  await rowNamed(chests, 'before')
    .getByRole('img', { name: /Saved from shop\/server\.cjs/ })
    .waitFor()
  await runInPlayground(page, `Chest.put('after', order)`)
  await rowNamed(chests, 'before').click()
  await rowNamed(chests, 'after').click({ modifiers: ['Control'] })
  await pick(rowNamed(chests, 'after'), 'Compare two entries')
  const dialog = page.getByRole('dialog')
  const differences = tree(page, 'Differences').getByRole('treeitem')
  const rowsThat = (word) => differences.filter({ has: page.getByRole('img', { name: word }) })
  await expect.poll(() => rowsThat('changed').allTextContents()).toEqual(['due288due268'])
  expect(await rowsThat('added').textContent()).toContain('coupon')
  expect(await rowsThat('removed').textContent()).toContain('no coupon found')
  await app.screenshot('store-compare')
  expect(await seriousViolations(app)).toEqual([])
  await page.keyboard.press('ArrowDown')
  await page.keyboard.press('Enter')
  await differences.filter({ hasText: /^customer/ }).waitFor()
  await page.keyboard.press('Escape')

  await runInPlayground(page, `order.status = 'paid'`)
  await rowNamed(chests, 'after').click()
  await pick(rowNamed(chests, 'after'), 'What changed since it was stored?')
  await expect.poll(() => rowsThat('changed').allTextContents()).toEqual(["status'priced'status'paid'"])
  await page.keyboard.press('Escape')

  const exported = join(dataDir, 'before.json')
  await app.answerFileDialog([exported])
  await pick(rowNamed(chests, 'before'), 'Export value', 'JSON')
  await dialog.getByText('Cycles are cut').waitFor()
  expect(await seriousViolations(app)).toEqual([])
  await page.keyboard.press('Escape')
  expect(JSON.parse(readFileSync(exported, 'utf8'))).toMatchObject({ id: 1042, due: 288 })

  const dropped = join(dataDir, 'user.STON')
  writeFileSync(dropped, "User { #name : 'Zoë',\n #share : 1/3 ")
  await dropFile(rowNamed(chests, 'Default'), dropped)
  await page.getByRole('alert').getByText('line 2, column 15').waitFor()
  writeFileSync(dropped, "User { #name : 'Zoë', #share : 1/3 }")
  await dropFile(rowNamed(chests, 'Default'), dropped)
  await rowNamed(chests, 'user').filter({ hasText: "User {name: 'Zoë'" }).waitFor()

  const variables = tree(page, 'Persisted variables')
  await rowNamed(variables, 'runs').filter({ hasText: '2' }).waitFor()
  await rowNamed(variables, 'darkMode').dblclick()
  await page.getByRole('textbox', { name: 'New value of darkMode' }).fill('1 < 2')
  await page.keyboard.press('Enter')
  await program.printed('darkMode is true')
  await rowNamed(variables, 'darkMode').filter({ hasText: 'true' }).waitFor()
  await rowNamed(chests, 'before').click()
  await page.keyboard.press('ArrowRight')
  await rowNamed(chests, 'status').filter({ hasText: 'priced' }).waitFor()

  await pick(rowNamed(chests, 'after'), 'Freeze a copy')
  await pick(rowNamed(chests, 'after_frozen'), 'Select for compare')
  await pick(await runInPlayground(page, '({ id: 1042 })'), 'Compare with after_frozen')
  await rowsThat('removed')
    .filter({ hasText: /^status'paid'/ })
    .waitFor()
  await page.keyboard.press('Escape')

  const chestFile = join(dataDir, 'all.chest')
  await app.answerFileDialog([chestFile])
  await pick(rowNamed(chests, 'Default'), 'Export this chest', 'Chest file')
  await page.getByText('Exported all.chest').waitFor()
  await app.pickMenu('Import a file as a chest…')
  await page.getByText('Imported 4 entries into Default_').waitFor()
  await rowNamed(chests, 'Default').click({ button: 'right' })
  await page.getByRole('menuitemcheckbox', { name: 'Memory only' }).click()
  await rowNamed(chests, 'Default').getByText('memory').waitFor()
  await app.screenshot('store-tree')
})
