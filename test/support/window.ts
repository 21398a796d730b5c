import type { Locator, Page } from 'playwright-core'

export const tree = (page: Page, name: string) => page.getByRole('tree', { name, exact: true })

/** The row of a tree whose label is exactly this. */
export const rowNamed = (within: Locator, label: string) =>
  within.getByRole('treeitem').filter({ has: within.page().locator(`.tree-label:text-is("${label}")`) })

export const playgroundEditor = (page: Page) => page.locator('[data-panel=playground] .monaco-editor').first()

/** Replaces the playground's text by pasting, since typing would close its brackets twice. */
export async function writeInPlayground(page: Page, code: string): Promise<void> {
  await playgroundEditor(page).click()
  await page.keyboard.press('Control+A')
  await page.evaluate((text) => window.workbench.call('app.writeClipboard', { text }), code)
  await page.keyboard.press('Control+V')
  await page.waitForFunction((wanted) => {
    const { tabs, activeId } = JSON.parse(localStorage.getItem('playground') ?? '{}').state ?? {}
    return tabs?.find(({ id }) => id === activeId).text === wanted
  }, code)
}

/** What a dialog did can show before it has closed, and until then the keys are its own. */
export async function dialogClosed(page: Page): Promise<void> {
  await page.locator('dialog[open]').first().waitFor({ state: 'detached' })
}

/** Runs code in the playground, and gives the row of its result or its error. */
export async function runInPlayground(page: Page, code: string): Promise<Locator> {
  const results = tree(page, 'Results')
  await writeInPlayground(page, code)
  await page.keyboard.press('Control+L')
  await results.getByRole('treeitem').first().waitFor({ state: 'detached' })
  await page.keyboard.press('Control+Shift+Enter')
  const row = results.locator('.result-value, .result-error').first()
  await row.waitFor()
  return row
}

export async function runFromPalette(page: Page, title: string): Promise<void> {
  await dialogClosed(page)
  await page.keyboard.press('Control+Shift+P')
  await page.getByRole('combobox', { name: 'Run a command' }).fill(title)
  await page.getByRole('option', { name: title, selected: true }).waitFor()
  await page.keyboard.press('Enter')
}

/** Presses on one element and moves onto another. The caller lets go. */
export async function dragOnto(from: Locator, to: Locator): Promise<void> {
  const { mouse } = from.page()
  // A hover waits for its element, and the other's place is known only once that is still too.
  await to.hover({ trial: true })
  await from.hover({ position: { x: 60, y: 10 } })
  await mouse.down()
  const box = await to.boundingBox()
  if (!box) throw new Error(`${to} is not visible`)
  await mouse.move(box.x + box.width / 2, box.y + box.height / 2, { steps: 8 })
  await mouse.move(box.x + box.width / 2 + 2, box.y + box.height / 2)
}
