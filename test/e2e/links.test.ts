import type { Locator, Page } from 'playwright-core'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { type App, startApp } from '../support/app'
import { seriousViolations } from '../support/axe'
import { linkFixture } from '../support/links'

let app: App
let target: string

async function launch() {
  target = (await app.call('targets.list')).findLast(({ origin }) => origin === 'launched').id
  await expect.poll(output).toContain('ready')
}

beforeAll(async () => {
  app = await startApp()
  await app.call('targets.launch', { kind: 'script', program: linkFixture('shop.mjs') })
}, 240_000)

afterAll(() => app?.close())

const output = async () =>
  (await app.call('targets.output', { target })).chunks.map(({ text }) => text).join('')
const have = (code: string) => app.call('targets.input', { target, text: `${code}\n` })
const tree = (name: string, page = app.page) => page.getByRole('tree', { name, exact: true })
const rows = async (name: string, page = app.page) =>
  (await tree(name, page).getByRole('treeitem').allInnerTexts()).map((text) =>
    text.replace(/\s+/g, ' ').trim(),
  )
const source = () => app.page.locator('.source-editor')
const status = (text: string) => app.page.getByRole('status').filter({ hasText: text }).first().waitFor()

async function choose(on: Locator, ...items: (string | RegExp)[]) {
  await on.click({ button: 'right' })
  for (const name of items) await on.page().getByRole('menuitem', { name, exact: true }).click()
}

async function word(line: string, text: string): Promise<Locator> {
  const found = source().locator('.view-line', { hasText: line })
  await found.waitFor()
  return found.getByText(text).last()
}

async function inspect(code: string): Promise<Page> {
  return app.nextWindow(() =>
    app.call('playground.evaluate', { context: { target }, code: `inspect(${code})`, owner: 'test:result' }),
  )
}

test('collects an expression of the source into a chest, marks it, and counts its hits', async () => {
  const { page } = app
  await launch()
  await page.getByRole('tab', { name: /shop\.mjs/, selected: true }).waitFor()
  await page.keyboard.press('ControlOrMeta+P')
  await page.getByRole('combobox').fill('shop.mjs:27')
  await page.getByRole('option', { name: /shop\.mjs.*links/ }).click()

  await choose(await word('const sum', 'reduce'), 'Link', 'Collect into a chest…')
  await page.getByLabel('Condition').fill('rate >')
  await page.keyboard.press('Enter')
  await page.getByRole('dialog').getByRole('alert').filter({ hasText: 'Unexpected token' }).waitFor()
  await page.getByLabel('Condition').fill('rate > 1')
  await app.screenshot('links-dialog')
  expect(await seriousViolations(app)).toEqual([])
  await page.keyboard.press('Enter')
  await source().locator('.linked-code').first().waitFor()

  await have('[1, 2, 3].map((rate) => cart.total(rate))')
  await expect.poll(() => rows('Links')).toEqual(['Cart.total › reduce() collect → total if rate > 1 2 hits'])
  await expect.poll(() => rows('Chests')).toContainEqual(expect.stringMatching(/^total.* 2$/))
})

test('the link comes back after a restart, and the panel disables and removes it', async () => {
  const { page } = app
  await app.call('targets.restart', { target })
  await launch()
  await expect.poll(() => rows('Links')).toEqual([expect.stringMatching(/ 0 hits$/)])
  await have('cart.total(2)')
  await expect.poll(() => rows('Links')).toEqual([expect.stringMatching(/ 1 hit$/)])

  await tree('Links')
    .getByText('Cart.total')
    .click({ position: { x: 5, y: 5 } })
  await page.keyboard.press('Space')
  await source().locator('.linked-code-off').first().waitFor()
  await page.keyboard.press('Delete')
  await expect.poll(() => rows('Links')).toEqual([])
  expect(await source().locator('.linked-code-off').count()).toBe(0)
})

test('writes a custom link into the playground, where it runs', async () => {
  const { page } = app
  await choose(await word('this.last = sum', 'rate'), 'Link', 'Custom link…')
  await page.locator('.view-line', { hasText: 'new MetaLink' }).click()
  await page.keyboard.press('ControlOrMeta+Shift+Enter')
  await expect
    .poll(() => rows('Links'))
    .toEqual([expect.stringMatching(/^Cart.total › rate after → function/)])
})

test("pauses in the program's frame when a slot of one object is written, and shows its history", async () => {
  const { page } = app
  const window = await inspect('program.cart')
  const slot = (name: string) => window.getByRole('treeitem').getByText(name, { exact: true })
  await choose(slot('status'), 'Watch this slot', 'Record its history')
  await choose(slot('status'), 'Watch this slot', 'Pause when it is written')
  await choose(slot('describe').first(), 'Link this method', 'Count…')
  await window.getByRole('combobox').first().selectOption({ label: 'Calls of describe on any Cart' })
  await app.screenshot('links-inspector', window)
  await window.getByRole('button', { name: 'Add link' }).click()
  await expect.poll(async () => (await rows('Links')).length).toBe(4)

  await have('other.describe(), checkout(other), checkout(cart)')
  await status('status is written')
  await expect.poll(async () => (await rows('Call stack'))[0]).toMatch(/^checkout shop.mjs/)
  await expect.poll(() => rows('Variables')).toEqual(expect.arrayContaining(["old 'open'", "new 'paid'"]))
  await expect.poll(async () => (await rows('Links')).at(-1)).toBe('Cart.describe count 1 hit')
  await window.close()
  await app.screenshot('links-paused')
  expect(await seriousViolations(app)).toEqual([])
  await app.call('debugger.resume', { target })

  await tree('Links')
    .getByText('history')
    .dblclick({ position: { x: 3, y: 5 } })
  await expect
    .poll(() => rows('Writes, newest first'))
    .toEqual([expect.stringMatching(/'open' → 'paid' checkout · shop.mjs:\d+$/)])
  await app.screenshot('links-history')
  expect(await seriousViolations(app)).toEqual([])
  await page.keyboard.press('Escape')
})

test('watches a Map from its chest entry, and says what cannot be watched', async () => {
  const { page } = app
  const code = "Chest.put('stock', program.stock); Chest.put('frozen', Object.freeze({ limit: 1 }))"
  await app.call('playground.evaluate', { context: { target }, code, owner: 'test:result' })
  await choose(
    tree('Chests').getByText('frozen', { exact: true }),
    'Watch one of its slots',
    'limit',
    'Pause when it is written',
  )
  await page.getByRole('alert').filter({ hasText: "Cannot watch 'limit': the object is frozen" }).waitFor()

  await choose(
    tree('Chests').getByText('stock', { exact: true }),
    'Watch additions and removals',
    'Pause when it changes',
  )
  await expect.poll(() => rows('Links')).toContainEqual(expect.stringContaining('stock pause on change'))
  await have("stock.set('desk', 3)")
  await status("stock, added 'desk'")
})

async function startOver() {
  for (const { id } of await app.call('links.list')) await app.call('links.remove', { id })
  await app.call('debugger.resume', { target })
  await status('Running')
  await expect.poll(() => rows('Links')).toEqual([])
}

test.each([
  [
    'a read',
    'id',
    'Pause when it is read',
    'other.onChange(1), cart.onChange(1)',
    'id is read',
    /^onChange shop\.mjs/,
    'value 7',
  ],
  [
    'a call',
    'total',
    'Pause when it is called on this object',
    'other.total(), checkout(cart)',
    'total is called',
    /^checkout shop\.mjs/,
    'arguments Array(0) []',
  ],
  [
    'an accessor',
    'size',
    'Pause when it is written',
    'other.size = 2, cart.size = 1',
    'size is written',
    /^\(anonymous\) eval/,
    'new 1',
  ],
  [
    'a private field',
    '#coupon',
    'Pause when it is written',
    "other.apply('NO'), cart.apply('TEN')",
    '#coupon is written',
    /^apply shop\.mjs/,
    "new 'TEN'",
  ],
])('pauses at %s, on one object only', async (_what, slot, action, code, reason, frame, variable) => {
  await startOver()
  const window = await inspect('program.cart')
  await choose(
    window.getByRole('treeitem').getByText(slot, { exact: true }),
    /^(Watch this slot|Link this method)$/,
    action,
  )
  await expect.poll(() => rows('Links')).toEqual([expect.stringMatching(/ 0 hits$/)])
  await window.close()
  await have(code)
  await status(reason)
  await expect.poll(async () => (await rows('Call stack'))[0]).toMatch(frame)
  await expect.poll(() => rows('Variables')).toContain(variable)
  await expect.poll(() => rows('Links')).toEqual([expect.stringMatching(/ 1 hit$/)])
})

test('pauses at an addition to a Set', async () => {
  await startOver()
  await app.call('playground.evaluate', {
    context: { target },
    code: "Chest.put('tags', program.tags)",
    owner: 'test:result',
  })
  await choose(
    tree('Chests').getByText('tags', { exact: true }),
    'Watch additions and removals',
    'Pause when it changes',
  )
  await expect.poll(() => rows('Links')).toEqual([expect.stringMatching(/ 0 hits$/)])
  await have("tags.add('sale')")
  await status('tags, added')
  await expect.poll(() => rows('Variables')).toContain("new 'sale'")
})
