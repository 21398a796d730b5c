// `npm run screenshots`: plays the demo in the real window, and writes the pictures in docs/images.
import { mkdir, writeFile } from 'node:fs/promises'
import { join } from 'node:path'
import type { Page } from 'playwright-core'
import { packageRoot } from '../../main/launcher/package-root'
import { startApp } from '../support/app'
import { playgroundEditor, rowNamed, tree, writeInPlayground } from '../support/window'
import { overlapping } from './compose'

const folder = join(packageRoot, 'docs', 'images')
const app = await startApp({ args: ['--demo'] })
const { page } = app

async function save(name: string, picture: Promise<Buffer>): Promise<void> {
  await writeFile(join(folder, `${name}.png`), await picture)
  console.log(`docs/images/${name}.png`)
}

/** Gives the editors time to repaint, and the highlight of the last run time to fade. */
const settle = () => page.waitForTimeout(1000)

async function switchTo(theme: 'light' | 'dark'): Promise<void> {
  await app.call('settings.change', { theme })
  await settle()
}

async function runLines(lines: string[]): Promise<void> {
  await writeInPlayground(page, lines.join('\n'))
  await page.keyboard.press('Control+Home')
  for (const index of lines.keys()) {
    await page.keyboard.press('Control+Enter')
    await tree(page, 'Results').locator('.result-value').nth(index).waitFor()
    await page.keyboard.press('ArrowDown')
  }
}

async function huntTheBug(): Promise<Page> {
  await app.call('settings.change', { saveValues: 'always' })
  await app.placeWindow(page, { x: 0, y: 0, width: 1440, height: 880 })
  await playgroundEditor(page).waitFor()
  await page.locator('.playground-scope', { hasText: 'checkout' }).waitFor()
  const target = (await app.call('targets.list')).find(({ origin }) => origin === 'launched')?.id ?? ''
  const code = `Chest.put('paidOrders', paidOrders); Chest.inChest('failing', 'order', order)
    Chest.inChest('failing', 'lamp', order.lines[0].product)
    Chest.inChest('passing', 'first', paidOrders[0]); Chest.inChest('passing', 'withCoupon', paidOrders[1])`
  await app.call('playground.evaluate', { context: { target }, code, owner: 'screenshots' })
  await runLines([
    `const earlier = Chest.named('passing').at('withCoupon')`,
    'order.lines[0].product === earlier.lines[0].product',
    'order.lines.map((line) => line.product)',
  ])
  await tree(page, 'Results').locator('.result-value .tree-twisty').last().click()
  const inspector = await app.nextWindow(() => rowNamed(tree(page, 'Chests'), 'order').dblclick())
  await app.placeWindow(inspector, { x: 1460, y: 0, width: 440, height: 490 })
  await inspector.locator('.monaco-editor').click()
  await inspector.keyboard.type('total() * 1.2;', { delay: 20 })
  await inspector.keyboard.press('F5')
  await tree(inspector, 'Output').locator('.result-value').waitFor()
  return inspector
}

async function portray(name: string, of: Page, part = of.locator('html')): Promise<void> {
  await of.mouse.move(0, 0)
  await settle()
  await save(name, part.screenshot({ animations: 'disabled' }))
}

async function inspectorPictures(inspector: Page): Promise<void> {
  await app.placeWindow(inspector, { width: 620, height: 620 })
  await portray('inspector-slots', inspector)
  await rowNamed(tree(inspector, 'Slots'), 'total').dblclick()
  await inspector.getByRole('dialog').locator('.view-line').first().waitFor()
  await portray('inspector-method', inspector)
  await inspector.close()

  await writeInPlayground(page, 'const orders = [...paidOrders, order]')
  const table = await app.nextWindow(() => page.keyboard.press('Control+I'))
  await app.placeWindow(table, { x: 1460, y: 0, width: 820, height: 440 })
  await table.getByRole('tab', { name: 'Table' }).click()
  await table.getByRole('row').nth(3).waitFor()
  await portray('inspector-table', table)
  await table.close()
}

async function comparisonPicture(): Promise<void> {
  await rowNamed(tree(page, 'Chests'), 'first').click()
  await rowNamed(tree(page, 'Chests'), 'order').click({ modifiers: ['Control'] })
  await page.keyboard.press('Control+Shift+D')
  await tree(page, 'Differences').getByRole('treeitem').first().waitFor()
  await portray('compare', page, page.getByRole('dialog'))
}

try {
  await mkdir(folder, { recursive: true })
  const inspector = await huntTheBug()
  for (const theme of ['light', 'dark'] as const) {
    await switchTo(theme)
    await save(`main-${theme}`, overlapping(page, inspector))
  }
  await inspectorPictures(inspector)
  await comparisonPicture()
} finally {
  await app.close()
}
