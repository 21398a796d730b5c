import { afterAll, beforeAll, beforeEach, describe, expect, it } from 'vitest'
import { type App, startApp } from '../support/app'
import { seriousViolations } from '../support/axe'
import { chestsOf } from '../support/chests'
import {
  dialogClosed,
  dragOnto,
  playgroundEditor,
  rowNamed,
  runFromPalette,
  runInPlayground,
  tree,
  writeInPlayground,
} from '../support/window'

let app: App
let demo: string

beforeAll(async () => {
  app = await startApp()
  await app.call('settings.change', { saveValues: 'always', timeLimit: 60_000 })
  await app.page.getByRole('tab', { name: /Scratch/ }).waitFor()
  demo = (await app.call('targets.demo')).id
  await app.call('debugger.whenPaused', { target: demo })
})
afterAll(() => app?.close())

beforeEach(async () => {
  await dialogClosed(app.page)
  const { chests } = await app.call('chests.outline')
  for (const { id } of chests) await app.call('chests.empty', { chest: id })
  const made = chests.filter(({ name }) => !['Default', 'WDefault', 'Clipboard'].includes(name))
  await app.call('chests.remove', { chests: made.map(({ id }) => id) })
  await app.call('chests.forgetHistory')
  await expect.poll(() => chestTree().getByRole('treeitem').count()).toBe(3)
})

const chestTree = () => tree(app.page, 'Chests')
const row = (label: string) => rowNamed(chestTree(), label)
/** An entry that has moved is drawn in its old chest until the tree has heard. */
const selectedIn = (chest: string, key: string) =>
  row(chest).locator('+ [aria-level="2"][aria-selected="true"]').filter({ hasText: key }).waitFor()
const press = (key: string) => app.page.keyboard.press(key)
const run = (code: string) => runInPlayground(app.page, code)
const textOf = async (code: string) => (await run(code)).textContent()
const keysIn = (chest: string) => expect.poll(() => chestsOf({ run: app.call }).keysIn(chest))
const menuItem = (name: string | RegExp) => app.page.getByRole('menuitem', { name })
const notice = (text: string | RegExp) => app.page.locator('.notice').filter({ hasText: text }).waitFor()
const hint = () => expect.poll(() => app.page.locator('.drop-hint').textContent())
const editorText = () =>
  expect.poll(async () =>
    (await playgroundEditor(app.page).locator('.view-lines').innerText()).replaceAll('\u00a0', ' '),
  )
const inDemo = (code: string) =>
  app.call('playground.evaluate', { context: { target: demo }, code: `${code}; 0`, owner: 'test' })

async function drop(from, to, says: string, { key = '' } = {}) {
  if (key) await app.page.keyboard.down(key)
  try {
    await dragOnto(from, to)
    await hint().toBe(says)
  } finally {
    await app.page.mouse.up()
    if (key) await app.page.keyboard.up(key)
  }
}

describe('the chest tree', () => {
  it('moves and copies entries by dragging, and undoes that', async () => {
    await inDemo(
      `Chest.inChest('failing', 'order', order); Chest.inChest('failing', 'due', due); Chest.create('passing')`,
    )
    await drop(row('order'), row('passing'), 'Move here · Ctrl copies')
    await keysIn('passing').toEqual(['order'])
    await selectedIn('passing', 'order')
    await press('Control+Z')
    await keysIn('failing').toEqual(['order', 'due'])
    await row('failing').getByText('2', { exact: true }).waitFor()
    await press('Control+Shift+Z')
    await keysIn('failing').toEqual(['due'])
    await row('passing').locator('+ [aria-level="2"]').waitFor()
    await expect.poll(() => row('order').count()).toBe(1)
    expect(await textOf(`Chest.named('passing').at('order') === order`)).toBe('true')

    await row('due').click()
    await row('order').click({ modifiers: ['Control'] })
    await drop(row('due'), row('Default'), 'Copy here', { key: 'Control' })
    await keysIn('Default').toEqual(['due', 'order'])
    await keysIn('failing').toEqual(['due'])
  })

  it('stores a dragged value, never over another, and says when the chest has it already', async () => {
    await inDemo(`Chest.put('customer', 'someone else')`)
    await (await run('order')).locator('.tree-twisty').click()
    const customer = rowNamed(tree(app.page, 'Results'), 'customer')
    await drop(customer, row('Default'), 'Store here')
    const key = chestTree().getByRole('textbox', { name: 'Key' })
    await expect.poll(() => key.inputValue()).toBe('customer_2')
    await key.fill('buyer')
    await press('Enter')
    await customer.getByText('Default/buyer').waitFor()

    await drop(customer, row('Default'), 'Store here')
    await notice("'Default' already holds this value, as 'buyer'.")
    await drop(customer, chestTree(), 'Store in a new chest')
    await expect
      .poll(() => chestTree().getByRole('treeitem', { level: 1 }).allTextContents())
      .toContainEqual(expect.stringMatching(/^Chest_\d+1$/))
  })

  it('refuses a taken or blank name in place, and offers a free one', async () => {
    await app.page.getByRole('button', { name: 'New chest' }).click()
    const name = chestTree().getByRole('textbox', { name: 'Name of the chest' })
    await name.fill('  ')
    await press('Enter')
    await app.page.getByRole('alert').filter({ hasText: 'cannot be blank' }).waitFor()
    await name.fill('Default')
    await press('Enter')
    await app.page.getByRole('button', { name: /Use Default_2/ }).click()
    await row('Default_2').click()
    await press('Delete')
    await row('Default_2').waitFor({ state: 'detached' })
    await press('Control+Z')
    await row('Default_2').waitFor()
  })

  it('renames, moves, expands and removes with the keyboard', async () => {
    await inDemo(`Chest.put('order', order); Chest.create('kept')`)
    await row('order').locator('.codicon-chevron-right').waitFor()
    await row('order').click()
    await press('ArrowRight')
    await row('status').waitFor()
    await press('F2')
    await app.page.keyboard.type('<b>late</b>\n')
    await row('<b>late</b>').waitFor()
    await press('Control+Shift+M')
    await app.page.getByRole('combobox', { name: 'Move to' }).fill('kept')
    await press('Enter')
    await keysIn('kept').toEqual(['<b>late</b>'])
    await selectedIn('kept', '<b>late</b>')
    await press('Delete')
    await keysIn('kept').toEqual([])
  })

  it('shows the middle of 100,000 entries, and filters them, drawing only what is in sight', async () => {
    await inDemo(
      `const many = Chest.weak.create('many'); for (let n = 1; n <= 100000; n++) many.add('item ' + n)`,
    )
    await row('many').getByText('100,000').waitFor()
    const filter = app.page.getByRole('searchbox', { name: 'Filter chests and values' })
    await filter.fill('item')
    await row('many_1').waitFor()
    await chestTree().evaluate((element) => element.scrollTo(0, element.scrollHeight / 2))
    await chestTree()
      .getByText(/^many_500\d\d$/)
      .first()
      .waitFor()
    expect(await chestTree().getByRole('treeitem').count()).toBeLessThan(100)
    await filter.fill('item 7777')
    await row('many').getByText('11 of 100,000').waitFor()
    await row('many_77779').waitFor()
    await press('Escape')
    await inDemo('many.delete()')
  })
})

describe('the commands', () => {
  it('stores the selected code’s value in a new chest, and refuses a taken key', async () => {
    await writeInPlayground(app.page, 'order.customer')
    await playgroundEditor(app.page).click({ button: 'right' })
    await menuItem('Store in chest…').click()
    const dialog = app.page.getByRole('dialog', { name: 'Store in chest' })
    await expect.poll(() => dialog.getByLabel('Key').inputValue()).toBe('customer')
    await dialog.getByRole('combobox').selectOption('New chest…')
    await dialog.getByLabel('Name of the new chest').fill('people')
    await dialog.getByRole('button', { name: 'Store' }).click()
    await keysIn('people').toEqual(['customer'])
    await dialogClosed(app.page)

    await writeInPlayground(app.page, 'order.lines')
    await press('Control+S')
    expect(await dialog.getByLabel('Key').inputValue()).toBe('lines')
    expect(await dialog.locator('option:checked').textContent()).toBe('people')
    await dialog.getByLabel('Key').fill('customer')
    expect(await dialog.getByLabel('Key').inputValue()).toBe('customer')
    await press('Enter')
    await dialog.getByRole('button', { name: 'Use customer_2' }).waitFor()
    expect(await seriousViolations(app)).toEqual([])
    await dialog.getByRole('button', { name: 'Use customer_2' }).click()
    await dialog.getByRole('button', { name: 'Store' }).click()
    await keysIn('people').toEqual(['customer', 'customer_2'])
    expect(await textOf(`Chest.named('people').at('customer_2') === order.lines`)).toBe('true')
  })

  it('stores the variable under the pointer in the source', async () => {
    const line = app.page.locator('.view-line').filter({ hasText: /const.due.=/ })
    await line.getByText(/^\s*due\s*$/).click({ button: 'right' })
    await menuItem('Store in chest…').click()
    const dialog = app.page.getByRole('dialog', { name: 'Store in chest' })
    await dialog.getByRole('combobox').selectOption('Default')
    await dialog.getByRole('button', { name: 'Store' }).click()
    await keysIn('Default').toEqual(['due'])
  })

  it('loads entries as variables, under names that the frame does not use', async () => {
    await inDemo(`Chest.put('before deploy', { version: 1 }); Chest.put('order', order.customer)`)
    await runFromPalette(app.page, 'Load from chest…')
    const dialog = app.page.getByRole('dialog', { name: 'Load from chest' })
    for (const name of ['before deploy', 'order']) await dialog.getByRole('checkbox', { name }).check()
    expect(await dialog.getByLabel('Variable for before deploy').inputValue()).toBe('beforeDeploy')
    expect(await dialog.getByLabel('Variable for order').inputValue()).toBe('order_saved')
    await dialog.getByLabel('Variable for order').fill('due')
    await press('Enter')
    await dialog.getByRole('button', { name: 'Use due_saved' }).waitFor()
    expect(await seriousViolations(app)).toEqual([])
    await dialog.getByLabel('Variable for order').fill('buyer')
    await press('Enter')
    await dialog.waitFor({ state: 'detached' })
    expect(await textOf('buyer === order.customer && beforeDeploy.version')).toBe('1')
  })

  it('pastes and drops the code that reads an entry, whatever its key', async () => {
    await inDemo(`Chest.inChest('a/b', "it's", 41); Chest.put('__proto__', 1)`)
    await row('__proto__').waitFor()
    await writeInPlayground(app.page, '1 + ')
    await playgroundEditor(app.page).click({ button: 'right' })
    await menuItem('Paste from chest').click()
    await menuItem('a/b').click()
    await menuItem(/it's/).click()
    await editorText().toBe("1 + Chest.named('a/b').at('it\\'s')")
    await app.page.keyboard.type(' - ')
    await drop(row('__proto__'), playgroundEditor(app.page), 'Insert the code that reads it')
    await editorText().toContain("'__proto__'")
    await press('Control+Shift+Enter')
    await expect
      .poll(() => tree(app.page, 'Results').locator('.result-value').last().textContent())
      .toMatch(/^41/)
  })

  it('copies an object to the clipboard chest, and pastes the code for it', async () => {
    await (await run('order.lines')).click({ button: 'right' })
    await menuItem('Copy object to the clipboard chest').click()
    await notice('Copied.')
    await writeInPlayground(app.page, 'order.lines === ')
    await runFromPalette(app.page, 'Paste the last object copied')
    await editorText().toBe('order.lines === Chest.clipboard.last')
    expect(await textOf('order.lines === Chest.clipboard.last')).toBe('true')
  })

  it('loads a dropped entry into the variables panel, where the frame’s own variable shows its chest', async () => {
    await inDemo(`const plain = 1; Chest.put('the order', order)`)
    const variables = app.page.locator('[data-panel=variables]')
    await rowNamed(variables, 'order').getByText('Default/the order').waitFor()
    await drop(row('the order'), variables, 'Load as a variable')
    await rowNamed(variables, 'theOrder').waitFor()
    await rowNamed(variables, 'From chests').waitFor()
    expect(await rowNamed(variables, 'plain').count()).toBe(0)
  })

  it('compares two selected entries', async () => {
    await inDemo(`Chest.put('first', order); Chest.inChest('other', 'second', order)`)
    await row('second').waitFor()
    await row('first').click()
    await row('second').click({ modifiers: ['Control'] })
    await row('second').click({ button: 'right' })
    await menuItem('Compare two entries').click()
    await app.page.getByText("'first' and 'second' are the very same object.").waitFor()
    await press('Escape')
  })

  it('inspects an entry, and takes a real drag from that window into a chest', async () => {
    await inDemo(`Chest.put('order', order); Chest.create('parts')`)
    const inspector = await app.nextWindow(() => row('order').dblclick())
    await row('parts').waitFor()
    await app.placeWindow(app.page, { x: 0, y: 30 })
    await app.placeWindow(inspector, { x: 1600, y: 60 })
    const slot = rowNamed(tree(inspector, 'Slots'), 'customer')
    const [from, to] = [await app.screenPoint(slot), await app.screenPoint(row('parts'))]
    await app.xdotool('mousemove', from.x, from.y, 'mousedown', 1, 'mousemove', from.x - 20, from.y)
    let wobble = 0
    await expect
      .poll(async () => {
        // The system's drag starts some time after the press, and hears only of moves from then on.
        const { x, y } = wobble % 4 === 0 ? { x: from.x - 40, y: from.y } : to
        await app.xdotool('mousemove', x + (wobble++ % 4), y)
        return wobble % 4 === 0 ? app.page.locator('.drop-hint').allTextContents() : []
      })
      .toEqual(['Store here'])
    await app.xdotool('mouseup', 1)
    await keysIn('parts').toEqual(['customer'])

    await inspector.locator('[aria-label=Evaluator] .monaco-editor').click()
    await inspector.keyboard.type('lines')
    await inspector.keyboard.press('Control+S')
    const dialog = inspector.getByRole('dialog', { name: 'Store in chest' })
    await dialog.getByRole('combobox').selectOption('parts')
    await dialog.getByRole('button', { name: 'Store' }).click()
    await keysIn('parts').toEqual(['customer', 'lines'])
    await inspector.close()
    expect(await textOf(`Chest.named('parts').at('customer') === order.customer`)).toMatch(/^true/)
    await (await app.nextWindow(() => inDemo(`Chest.named('parts').inspectAt('lines')`))).close()
  })

  it('copies an entry into another process by a drop on its tab', async () => {
    await inDemo(`Chest.put('order', order)`)
    await drop(row('order'), app.page.getByRole('tab', { name: /Scratch/ }), 'Copy here')
    await notice("Scratch now has a copy of 'order'.")
  })

  it('starts Scratch anew for a drop on its tab', async () => {
    await inDemo(`Chest.put('lines', order.lines)`)
    await app.call('targets.stop', { target: (await app.call('targets.scratch')).id })
    const tab = app.page.getByRole('tab', { name: /Scratch/ })
    await tab.getByText('ended').waitFor()
    await drop(row('lines'), tab, 'Copy here')
    await notice("Scratch now has a copy of 'lines'.")
    await tab.getByText('ended').waitFor({ state: 'detached' })
  })

  it('finds a leak: what is collected, and which view holds what is not', async () => {
    await app.page.getByRole('tab', { name: /Scratch/ }).click()
    await inDemo(`Chest.inChest('failing', 'order', order); Chest.put('lines', order.lines)`)
    await run(`Chest.weak.inChest('leaks', 'socket', { fd: 3 }), Chest.weak.inChest('leaks', 'session', { user: 7 }),
      Chest.named('leaks').at('session')`)
    await row('session').getByText('in the results').waitFor()
    await app.page.getByRole('button', { name: 'Collect garbage' }).click()
    await notice('1 object collected, 1 still referenced.')
    await row('socket').getByText('collected').waitFor()
    await row('order').click({ button: 'right' })
    expect(await seriousViolations(app)).toEqual([])
    await press('Escape')
    const inspector = await app.nextWindow(() => row('session').dblclick())
    await rowNamed(tree(inspector, 'Slots'), 'user').waitFor()
    await row('session').click()
    await runFromPalette(app.page, 'Clear results')
    await row('session').getByText('in an inspector window').waitFor()
    await inspector.close()
    await row('session').getByText('in an inspector window').waitFor({ state: 'detached' })
    await app.page.getByRole('button', { name: 'Collect garbage' }).click()
    await row('session').getByText('collected').waitFor()
  })

  it('shows the entries of an ended program as saved or gone, and opens the saved ones', async () => {
    await inDemo(`Chest.inChest('failing', 'order', order); Chest.weak.put('cart', order.lines)`)
    await app.call('store.flush')
    await app.call('targets.stop', { target: demo })
    await row('cart').getByText('gone').waitFor()
    await row('order')
      .getByRole('img', { name: /^Saved from demo/ })
      .waitFor()
    await row('order').locator('.tree-twisty > .icon').click()
    await row('status').getByText("'pricing'").waitFor()
    expect(await seriousViolations(app)).toEqual([])
    const inspector = await app.nextWindow(() => row('order').dblclick())
    await rowNamed(tree(inspector, 'Slots'), 'customer').waitFor()
    await inspector.close()
  })
})
