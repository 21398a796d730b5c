import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { type App, startApp } from '../support/app'

const files = {
  'rates.ts': `export const loyaltyRate: number = 0.1

export function rounded(amount: number): number {
  return Math.round(amount * 100) / 100
}
`,
  'checkout.ts': `import { loyaltyRate, rounded } from './rates'

interface Order {
  id: number
  tier: number
  lines: { sku: string; price: number }[]
}

export function checkout(order: Order): number {
  const subtotal = order.lines.reduce((sum, line) => sum + line.price, 0)
  let discount = 0
  if (order.tier > 2) {
    discount = loyaltyRate
  }
  const due = rounded(subtotal * (1 - discount))
  console.log('due', due)
  return due
}
`,
  'server.ts': `import { checkout } from './checkout'

function handleOrder(id: number): void {
  const lines = [{ sku: 'lamp', price: 51 }, { sku: 'desk', price: 249 }]
  checkout({ id, tier: 3, lines })
}

process.stdin.on('data', (id) => handleOrder(Number(id)))
console.log('ready')
`,
}

let app: App
let target: string
const folder = join(realpathSync(mkdtempSync(join(tmpdir(), 'chest-test-'))), 'shop')

beforeAll(async () => {
  mkdirSync(folder)
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text)
  app = await startApp()
  const tsx = createRequire(import.meta.url).resolve('tsx/cjs')
  const launch = { kind: 'command', program: 'node', args: ['-r', tsx, 'server.ts'], cwd: folder } as const
  target = (await app.call('targets.launch', launch)).id
}, 240_000)

afterAll(async () => {
  await app?.close()
  rmSync(join(folder, '..'), { recursive: true, force: true })
})

const output = async () =>
  (await app.call('targets.output', { target })).chunks.map(({ text }) => text).join('')
const order = (id: number) => app.call('targets.input', { target, text: `${id}\n` })
const tree = (name: string) => app.page.getByRole('tree', { name })
const rows = async (name: string) =>
  (await tree(name).getByRole('treeitem').allInnerTexts()).map((text) => text.replace(/\s+/g, ' ').trim())
const source = () => app.page.locator('.source-editor')
const gutter = (line: number) => source().locator('.line-numbers', { hasText: new RegExp(`^${line}$`) })
const topFrame = async () => (await rows('Call stack'))[0]
const status = (text: string) => app.page.getByRole('status').filter({ hasText: text }).first().waitFor()

test('opens a file with Ctrl+P and stops at a breakpoint set in the gutter', async () => {
  const { page } = app
  await expect.poll(output).toContain('ready')
  await page.getByRole('tab', { name: /server\.ts/, selected: true }).waitFor()
  // With no pause for the list to arrive.
  await page.keyboard.press('ControlOrMeta+P')
  await page.keyboard.type('checkout\n')
  await gutter(15).click()
  await source().locator('.source-glyph.codicon-debug-breakpoint:not(.source-glyph-hint)').waitFor()
  await order(1042)

  await status('Paused on breakpoint')
  await expect
    .poll(() => rows('Call stack'))
    .toEqual([
      'checkout checkout.ts:15',
      'handleOrder server.ts:5',
      '(anonymous) server.ts:8',
      expect.stringMatching(/^\d+ library frames$/),
    ])
  await expect.poll(() => rows('Variables')).toEqual(expect.arrayContaining(['subtotal 300', 'discount 0.1']))
  await expect
    .poll(async () => (await source().locator('.source-value').allInnerTexts()).join())
    .toMatch(/subtotal\s=\s300/)
})

test('shows imports by their written names, in the panel, a watch and a hover', async () => {
  const { page } = app
  await tree('Variables').getByText('Imports').dblclick()
  await expect.poll(() => rows('Variables')).toContain('loyaltyRate 0.1')

  await page.getByRole('button', { name: 'Add a watch expression…' }).click()
  await page.getByLabel('Expression', { exact: true }).fill('rounded(subtotal * discount)')
  await page.keyboard.press('Enter')
  await expect.poll(() => rows('Variables')).toContain('rounded(subtotal * discount) 30')

  await source().locator('.view-line', { hasText: 'order.tier' }).getByText('order').first().hover()
  await expect.poll(() => rows('Value of order')).toContain('id 1042')
  await app.screenshot('debugger-paused')
  expect(await app.call('problems.list')).toEqual([])
})

test('sets a variable, follows the selected frame, and steps by key', async () => {
  const { page } = app
  await tree('Variables').getByText('discount', { exact: true }).click()
  await page.keyboard.press('F2')
  await page.getByLabel('New value of discount').fill('1 / 2')
  await page.keyboard.press('Enter')
  await expect
    .poll(() => rows('Variables'))
    .toEqual(expect.arrayContaining(['discount 0.5', 'rounded(subtotal * discount) 150']))

  await tree('Call stack').getByText('handleOrder').click()
  await page.getByRole('tab', { name: 'server.ts', selected: true, exact: true }).waitFor()
  await expect.poll(() => rows('Variables')).toContain('id 1042')

  await page.keyboard.press('F11')
  await expect.poll(topFrame).toBe('rounded rates.ts:4')
  await page.keyboard.press('Shift+F11')
  await expect.poll(() => rows('Variables')).toContain('rounded returned 150')
  await page.keyboard.press('F10')
  await expect.poll(topFrame).toBe('checkout checkout.ts:17')
  await page.keyboard.press('F5')
  await status('Running')
  await expect.poll(output).toContain('due 150')
})

test('turns the breakpoint into a collect point, refusing code that does not parse', async () => {
  const { page } = app
  await gutter(15).click({ button: 'right' })
  await page.getByRole('menuitem', { name: 'Collect point…' }).click()
  await page.getByLabel('Value to collect').fill('order.')
  await page.keyboard.press('Enter')
  await page.getByRole('alert').filter({ hasText: 'not a valid expression' }).waitFor()
  await app.screenshot('debugger-collect')
  await page.getByLabel('Value to collect').fill('order')
  await page.keyboard.press('Enter')
  await expect.poll(() => rows('Breakpoints')).toEqual(['checkout.ts:15 order → collected'])

  await order(7)
  await expect.poll(() => rows('Breakpoints')).toEqual(['checkout.ts:15 order → collected 1 hit'])
  await expect.poll(output).toContain('due 270')
  await tree('Breakpoints').getByText('checkout.ts:15').click()
  await page.keyboard.press('Delete')
  await expect.poll(() => rows('Breakpoints')).toEqual([])
})

test('says that the program is idle after Pause, and stops at its next code', async () => {
  await app.page.getByRole('button', { name: 'Pause', exact: true }).click()
  await status('Idle')
  await order(8)
  await expect.poll(topFrame).toBe('(anonymous) server.ts:8')
})

test("offers a worker's files, and shows the whole stack of a program that is all packages", async () => {
  const { page } = app
  const server = join(folder, 'node_modules', 'server')
  mkdirSync(server, { recursive: true })
  writeFileSync(
    join(server, 'main.js'),
    "process.stdin.once('data', () => new (require('worker_threads').Worker)(__dirname + '/resizer.js'))",
  )
  writeFileSync(
    join(server, 'resizer.js'),
    "function resize() {\n  return 1\n}\nsetInterval(function poll() { resize() }, 50)\nconsole.log('polling')",
  )
  await page.keyboard.press('F5')
  const launch = { kind: 'script', program: join(server, 'main.js'), cwd: folder } as const
  target = (await app.call('targets.launch', launch)).id
  await page.getByRole('tab', { name: /main\.js/, selected: true }).waitFor()
  await page.keyboard.press('ControlOrMeta+P')
  await page.getByRole('combobox').fill('server/resizer:2')
  await page.getByRole('option', { name: 'Add a project folder…', selected: true }).waitFor()
  // The worker starts only now, while the list is open.
  await order(1)
  await page.getByRole('option', { name: /resizer\.js/, selected: true }).click()
  await source().locator('.view-line', { hasText: 'polling' }).waitFor()
  await gutter(2).click()
  await page.getByRole('tab', { name: /resizer\.js.*paused/, selected: true }).waitFor()
  await expect
    .poll(() => rows('Call stack'))
    .toEqual(['resize resizer.js:2', 'poll resizer.js:4', expect.stringMatching(/^\d+ library frames$/)])
})
