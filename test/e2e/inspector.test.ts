import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { copyFileSync, mkdtempSync, readFileSync, realpathSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import type { Locator, Page } from 'playwright-core'
import { afterAll, afterEach, beforeAll, expect, it } from 'vitest'
import { previewText } from '../../shared/values/value'
import { type App, startApp } from '../support/app'
import { seriousViolations } from '../support/axe'
import { rowNamed } from '../support/window'

let app: App
let program: ChildProcess
let target: string
const folder = realpathSync(mkdtempSync(join(tmpdir(), 'chest-test-')))
const file = join(folder, 'shop.mjs')

beforeAll(async () => {
  copyFileSync(new URL('../fixtures/inspector/shop.mjs', import.meta.url), file)
  program = spawn(process.execPath, ['--inspect=127.0.0.1:0', file])
  const [[announced]] = await Promise.all([
    once(program.stderr ?? program, 'data'),
    once(program.stdout ?? program, 'data'),
  ])
  app = await startApp()
  target = (await app.call('targets.attach', { address: /ws:\S+/.exec(`${announced}`)?.[0] ?? '' })).id
}, 180_000)

afterEach(async () => {
  for (const { id } of await app.call('inspector.list')) await app.call('inspector.close', { id })
})

afterAll(async () => {
  program?.kill('SIGKILL')
  await app?.close()
  rmSync(folder, { recursive: true })
})

const evaluate = (code: string) =>
  app.call('playground.evaluate', { context: { target }, code, owner: 'test:result' })
const text = async (code: string) => previewText((await evaluate(code)).preview)
const tell = (command: string) => program.stdin?.write(`${command}\n`)
const shows = (locator: Locator, wanted: string | RegExp) =>
  expect
    .poll(async () => (await locator.allTextContents()).join('\n').replaceAll('\u00a0', ' '))
    .toMatch(wanted)
const tab = (window: Page, name: string | RegExp) => window.getByRole('tab', { name }).click()
const view = (window: Page) => window.locator('[role=tabpanel]:visible')
const row = (window: Page, name: string) => rowNamed(view(window), name)
const clipboard = () => app.call('app.readClipboard')

async function open(code: string, name = code): Promise<Page> {
  const ref = await evaluate(code)
  return app.nextWindow(() => app.call('inspector.open', { ref, path: { names: [name], code } }))
}

async function replaceText(window: Page, editor: Locator, code: string): Promise<void> {
  await editor.locator('.view-lines').click()
  await window.keyboard.press('Control+A')
  await app.call('app.writeClipboard', { text: code })
  await window.keyboard.press('Control+V')
  await shows(editor.locator('.view-lines'), code.replaceAll('\n', ''))
}

it('opens a window from a window, without end, and knows the same object again', async () => {
  const first = await app.nextWindow(() => evaluate('inspect(order)'))
  const second = await app.nextWindow(() => row(first, 'customer').dblclick())
  const third = await app.nextWindow(() => row(second, 'lastOrder').dblclick())
  await shows(third.getByRole('heading', { level: 1 }), 'customer › lastOrder')
  const identity = (window: Page) => window.locator('header .identity').textContent()
  expect(await identity(third)).toBe(await identity(first))
  expect(await identity(second)).not.toBe(await identity(first))
  await second.close()
  await expect.poll(() => app.call('inspector.list')).toHaveLength(2)
})

it('tells slots apart, runs a getter on request, and evaluates in the object', async () => {
  const window = await open('order')
  await shows(row(window, '#token'), /'9f2c41'.*private/)
  await shows(row(window, 'total'), /Order$/)
  await row(window, 'weight').getByRole('button').click()
  await shows(row(window, 'weight'), '4.5')

  await replaceText(
    window,
    window.getByRole('region', { name: 'Evaluator' }),
    "let note = 'rush'\n;({ due: total() * 1.2, token: #token })",
  )
  await window.keyboard.press('F5')
  const result = window.getByRole('tree', { name: 'Output' }).getByRole('treeitem').last()
  await shows(result, "{due: 360, token: '9f2c41'}")
  await shows(row(window, 'note'), /'rush'.*changed/)
  await shows(row(await app.nextWindow(() => result.dblclick()), 'due'), '360')
})

it('follows the program, running and paused, and marks what changed', async () => {
  const window = await open('order')
  await row(window, 'customer').locator('.tree-twisty').click()
  await shows(row(window, 'tier'), '2')
  tell('pay')
  await shows(row(window, 'status'), /'paid'.*changed/)
  tell('promote')
  await shows(row(window, 'tier'), /3.*changed/)
  await shows(row(window, 'status'), /'paid'$/)

  tell('hold')
  await shows(row(window, 'status'), /'held'.*changed/)
  await evaluate('order.id++')
  await shows(row(window, 'id'), /1043.*changed/)
  await app.call('debugger.resume', { target })
})

it('edits, adds, renames and removes slots, and undoes it all', async () => {
  const window = await open(
    String.raw`globalThis.draft = { text: 'a\n"b"\\c', count: 1, '<img src=x onerror=alert(1)>': 0, fixed: Object.freeze({ a: 1 }) }`,
    'draft',
  )
  const { keyboard } = window
  const field = view(window).getByRole('textbox')
  const before = await text('draft')
  await shows(view(window), '<img src=x onerror=alert(1)>')
  await row(window, 'text').dblclick()
  expect(await field.inputValue()).toBe(String.raw`'a\n"b"\\c'`)
  await keyboard.press('Enter')

  await row(window, 'count').dblclick()
  await field.fill('count +')
  await keyboard.press('Enter')
  await shows(window.getByRole('alert'), 'SyntaxError')
  await field.fill('count + 41')
  await keyboard.press('Enter')
  await shows(row(window, 'count'), '42')
  await expect.poll(() => field.count()).toBe(0)
  await keyboard.press('Shift+F2')
  await field.fill('answer')
  await keyboard.press('Enter')
  await shows(row(window, 'answer'), '42')

  await row(window, 'fixed').locator('.tree-twisty').click()
  await row(window, 'a').click()
  await keyboard.press('F2')
  await field.fill('2')
  await keyboard.press('Enter')
  await shows(window.getByRole('alert'), 'the object is frozen')
  await keyboard.press('Escape')

  await window.getByRole('button', { name: 'Add slot' }).click()
  await window.getByLabel('Name').fill('copy')
  await window.getByLabel('Value').fill('null')
  await keyboard.press('Enter')
  await row(window, 'answer').dragTo(row(window, 'copy'))
  await shows(row(window, 'copy'), '42')
  await row(window, 'text').click()
  await keyboard.press('Delete')
  await expect.poll(() => text("'text' in draft")).toBe('false')
  await window.getByRole('tab', { name: 'Edits (5)' }).waitFor()
  await keyboard.press('Control+Z')
  await shows(row(window, 'text'), '"b"')

  await tab(window, 'Edits (4)')
  await window.getByRole('button', { name: 'Undo to here' }).last().click()
  await expect.poll(() => text('draft')).toBe(before)
})

it('edits a Map, and opens an entry’s key', async () => {
  const window = await open("globalThis.prices = new Map([['pen', 2], [{ sku: 'desk' }, 249]])", 'prices')
  await row(window, "'pen'").dblclick()
  await view(window).getByRole('textbox').fill('3')
  await window.keyboard.press('Enter')
  await expect.poll(() => text("prices.get('pen')")).toBe('3')
  await row(window, "{sku: 'desk'}").click({ button: 'right' })
  const key = await app.nextWindow(() => window.getByRole('menuitem', { name: 'Inspect the key' }).click())
  await shows(row(key, 'sku'), "'desk'")
})

it('edits a method for its class, and writes it to its file', async () => {
  const window = await open('order')
  await row(window, 'receipt').dblclick()
  const dialog = window.getByRole('dialog')
  await replaceText(window, dialog, 'receipt() {\n  return `${this.#token} with VAT at ${vatRate}`\n}')
  await dialog.getByLabel('Every Order').check()
  expect(await seriousViolations(app, window)).toEqual([])
  await dialog.getByRole('button', { name: 'Apply' }).click()
  await expect.poll(() => text('otherOrder.receipt()')).toBe("'9f2c41 with VAT at 0.2'")

  await app.page.keyboard.press('Control+P')
  await app.page.getByRole('option', { name: /^edited:Order\.receipt/ }).click()
  await shows(app.page.locator('.source-editor .view-lines'), 'with VAT at')

  await tab(window, 'Edits (1)')
  await view(window).getByRole('button', { name: 'Write to file…' }).click()
  await shows(dialog.locator('[data-change=added]'), 'with VAT at')
  expect(await seriousViolations(app, window)).toEqual([])
  await dialog.getByRole('button', { name: 'Write', exact: true }).click()
  await shows(view(window), 'written')
  expect(readFileSync(file, 'utf8')).toContain(
    '  receipt() {\n    return `${this.#token} with VAT at ${vatRate}`\n  }',
  )
})

it('edits a getter', async () => {
  const window = await open('otherOrder')
  await row(window, 'weight').click({ button: 'right' })
  await window.getByRole('menuitem', { name: 'Edit getter…' }).click()
  const dialog = window.getByRole('dialog', { name: 'Edit get weight()' })
  await shows(dialog.locator('.view-lines'), 'this.lines.length * 1.5')
  await replaceText(window, dialog, 'get weight() { return 7 }')
  await window.keyboard.press('Control+Enter')
  await dialog.waitFor({ state: 'detached' })
  expect(await text('[otherOrder.weight, order.weight]')).toContain('[7, 4.5]')
})

it('sorts and filters a table, and plots numbers', async () => {
  const sales =
    "Array.from({ length: 50000 }, (_, id) => ({ id, sku: ['lamp', 'desk', 'pen'][id % 3], price: (id * 37) % 250, at: new Date(17e11 + id * 6e4) }))"
  const window = await open(sales, 'sales')
  await tab(window, 'Table')
  await view(window).getByRole('button', { name: 'id', exact: true }).dblclick()
  await view(window).getByRole('searchbox').fill('desk price > 240')
  await shows(view(window), '603 of 50,000 records')
  await shows(view(window).getByRole('row').nth(1), /^49\d+'desk'24\d/)
  expect(await seriousViolations(app, window)).toEqual([])
  await app.answerFileDialog([join(folder, 'sales.csv')])
  await window.getByRole('button', { name: 'Export CSV' }).click()
  await shows(window.locator('.notices'), 'Wrote 603 records')

  const series = await open(
    'Float64Array.from({ length: 20000 }, (_, i) => Math.round(100 * Math.sin(i / 900)) + (i === 7000 ? 150 : 0))',
    'latencies',
  )
  await tab(series, 'Plot')
  await view(series)
    .getByRole('img', { name: /from -100 to 250/ })
    .hover()
})

it('shows bytes, text, a picture, source and a stack', async () => {
  const logo = await open('logo')
  await tab(logo, 'Picture')
  await shows(view(logo), 'PNG, 160 × 100')
  await tab(logo, 'Hex')
  await shows(view(logo), '00000000 89 50 4e 47')

  const long = await open("'word '.repeat(1e6) + 'END'", 'text')
  await long.getByLabel('Go to position').fill('-3')
  await long.keyboard.press('Enter')
  await shows(view(long).locator('.view-lines'), 'END')

  const charge = await open('charge')
  await tab(charge, 'Source')
  await shows(view(charge), /payment.failed.*Go to shop\.mjs:\d+/s)

  const error = await open('charge()', 'error')
  await tab(error, 'Stack')
  await shows(view(error), /payment failed.*cause.*the card has expired/s)
  await view(error)
    .getByRole('button', { name: /at charge/ })
    .first()
    .click()
  await shows(app.page.locator('.view-lines'), /function.charge/)
})

it('runs a class’s own views, searches inside, and copies', async () => {
  const window = await open('order')
  await tab(window, 'Courier')
  await shows(view(window), 'no courier is assigned')
  await tab(window, 'Receipt')
  await shows(view(window), /6.×.pen/)

  await tab(window, 'Slots')
  await row(window, 'lines').click({ button: 'right' })
  await window.getByRole('menuitem', { name: 'Copy as JSON' }).click()
  await expect.poll(clipboard).toContain('"sku": "desk"')

  await window.keyboard.press('Control+F')
  await view(window).getByRole('searchbox').fill('desk')
  await window.keyboard.press('Enter')
  const hit = row(window, 'lines › 1 › sku')
  await hit.click({ button: 'right' })
  await window.getByRole('menuitem', { name: 'Copy path' }).click()
  await expect.poll(clipboard).toBe('order.lines[1].sku')
  expect(await seriousViolations(app, window)).toEqual([])
  await shows(row(await app.nextWindow(() => hit.dblclick()), 'price'), '249')
})

it('reaches any of a hundred million rows, by index and by scrolling', async () => {
  const window = await open(
    'const bytes = Buffer.alloc(1e8); bytes[54321987] = 7; bytes[1e8 - 1] = 9; bytes',
    'bytes',
  )
  await window.getByLabel('Go to index').fill('54,321,987')
  await window.keyboard.press('Enter')
  await shows(row(window, '54321987'), '543219877')
  await view(window)
    .getByRole('tree')
    .evaluate((tree) => tree.scrollTo(0, tree.scrollHeight))
  await shows(row(window, '99999999'), '999999999')
})

it('says that the program has ended, and keeps what it showed', async () => {
  const window = await open('order')
  await shows(row(window, 'id'), '104')
  await tab(window, 'Receipt')
  await shows(view(window), 'lamp')
  program.kill('SIGKILL')
  await shows(window.getByRole('status'), 'The program has ended')
  await shows(view(window), 'lamp')
  await tab(window, 'Slots')
  await shows(row(window, '#token'), '9f2c41')
})
