import { fileURLToPath } from 'node:url'
import type { Locator, Page } from 'playwright-core'
import { afterAll, beforeAll, expect, it } from 'vitest'
import { type App, startApp } from '../support/app'
import { seriousViolations } from '../support/axe'
import { type Program, spawnProgram } from '../support/program'
import {
  dialogClosed,
  dragOnto,
  playgroundEditor,
  rowNamed,
  runFromPalette,
  runInPlayground,
  tree,
} from '../support/window'

let app: App
let page: Page
let program: Program

beforeAll(async () => {
  program = await spawnProgram({
    file: fileURLToPath(new URL('../fixtures/story/shop.mjs', import.meta.url)),
  })
  await program.printed('open')
  app = await startApp({ env: { CHEST_PROCESS_ROOT: String(process.pid) } })
  page = app.page
  await app.call('settings.change', { saveValues: 'always' })
  await playgroundEditor(page).waitFor()
}, 240_000)

afterAll(async () => {
  await program?.kill()
  await app?.close()
})

const press = (key: string) => page.keyboard.press(key)
const resultOf = async (code: string) => (await runInPlayground(page, code)).locator('.preview').textContent()
const shows = (locator: Locator, text: string) => expect.poll(() => locator.textContent()).toContain(text)
const scope = () => page.locator('.playground-scope')
const chestRow = (label: string) => rowNamed(tree(page, 'Chests'), label)
const slot = (window: Page, name: string) => rowNamed(tree(window, 'Slots'), name)
const selectedIn = (name: string) => tree(page, name).getByRole('treeitem', { selected: true })

it('starts with no serious violation of accessibility, also in its dialogs and menus', async () => {
  expect(await seriousViolations(app)).toEqual([])
  for (const key of ['Control+Shift+P', 'Control+Shift+A', 'Shift+F10']) {
    await press('Control+3')
    await press(key)
    await page.getByRole('dialog').waitFor()
    expect(await seriousViolations(app)).toEqual([])
    await press('Escape')
    await page.getByRole('dialog').waitFor({ state: 'detached' })
  }
})

it('does the whole story, from attaching to two inspector windows', async () => {
  await page.getByRole('button', { name: 'Attach…' }).first().click()
  await page.getByLabel('Address').fill(program.address)
  await page.getByRole('button', { name: 'Attach', exact: true }).click()
  await page.getByRole('tab', { name: /shop\.mjs/, selected: true }).waitFor()
  await page.getByRole('dialog').waitFor({ state: 'detached' })

  await press('Control+P')
  await page.getByRole('combobox').fill('shop.mjs')
  await page.getByRole('option', { name: /shop\.mjs/ }).click()
  await page.locator('.source-editor .line-numbers', { hasText: /^11$/ }).click()
  await page.locator('.source-glyph.codicon-debug-breakpoint:not(.source-glyph-hint)').waitFor()
  program.child.stdin?.write('1042\n')
  await shows(scope(), 'in price · shop.mjs:11')

  await tree(page, 'Call stack').getByText('checkout', { exact: true }).click()
  await shows(scope(), 'in checkout · shop.mjs:16')
  expect(await resultOf('discount = 45')).toBe('45')
  await shows(rowNamed(tree(page, 'Variables'), 'discount'), '45')

  await runInPlayground(page, `Chest.inChest('failing', 'order', order); Chest.create('passing')`)
  await shows(rowNamed(tree(page, 'Variables'), 'order'), 'failing/order')
  expect(await seriousViolations(app)).toEqual([])

  await page.getByRole('button', { name: 'Continue', exact: true }).click()
  await program.printed('order 1042 pays 255')
  await shows(scope(), 'global scope')

  await dragOnto(chestRow('order'), chestRow('passing'))
  await shows(page.locator('.drop-hint'), 'Move here')
  await page.mouse.up()
  await chestRow('passing').locator('+ [aria-selected="true"]').waitFor()
  expect(await resultOf(`Chest.named('failing').has('order')`)).toBe('false')
  expect(await resultOf(`Chest.named('passing').at('order') === original`)).toBe('true')

  const order = await app.nextWindow(() => chestRow('order').dblclick())
  await shows(slot(order, 'id'), '1042')
  const customer = await app.nextWindow(() => slot(order, 'customer').dblclick())
  await shows(slot(customer, 'account'), "'C-17'")
  await shows(slot(customer, 'latest'), 'passing/order')
  expect(await customer.title()).toMatch(/passing.*order.*customer/)
  await customer.locator('.monaco-editor').waitFor()
  expect(await seriousViolations(app, customer)).toEqual([])
  await Promise.all([order.close(), customer.close()])
})

it('does the main job by keyboard alone', async () => {
  program.child.stdin?.write('1043\n')
  await shows(scope(), 'in price · shop.mjs:11')
  await press('Control+6')
  await press('Home')
  await press('ArrowDown')
  await press('Enter')
  await shows(scope(), 'in checkout')

  await press('Control+3')
  await press('Control+A')
  await page.keyboard.type('discount = 100;')
  await press('Control+Enter')
  await shows(rowNamed(tree(page, 'Variables'), 'discount'), '100')

  await rowNamed(tree(page, 'Variables'), 'order').filter({ hasText: '1043' }).waitFor()
  await press('Control+5')
  await press('o')
  await shows(selectedIn('Variables'), 'id: 1043')
  await runFromPalette(page, 'Store in chest…')
  await page.getByRole('dialog', { name: 'Store in chest' }).waitFor()
  await page.keyboard.type('second')
  await press('Enter')
  await shows(selectedIn('Variables'), '/second')
  await dialogClosed(page)
  await chestRow('second').waitFor()
  await press('F5')
  await shows(scope(), 'global scope')
  await program.printed('order 1043 pays 200')

  await press('Control+1')
  await press('s')
  await shows(selectedIn('Chests'), 'second')
  await press('Control+Shift+M')
  await page.getByRole('combobox').waitFor()
  await page.keyboard.type('failing')
  await press('Enter')
  const failing = tree(page, 'Chests').locator('[aria-level="1"]', { hasText: 'failing' })
  await shows(failing, 'failing1')
  // The selection follows the entry once its new chest has opened.
  await shows(failing.locator('+ [aria-selected="true"]'), 'second')

  const inspector = await app.nextWindow(() => press('Enter'))
  await shows(slot(inspector, 'id'), '1043')
  await expect.poll(() => inspector.evaluate(() => document.activeElement?.ariaLabel)).toBe('Slots')
  const closed = inspector.waitForEvent('close')
  await inspector.keyboard.down('Control')
  // The window may be gone before it acknowledges the key.
  await Promise.race([closed, inspector.keyboard.down('w').then(() => closed)])
})
