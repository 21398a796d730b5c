import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { type App, startApp } from '../support/app'
import {
  playgroundEditor,
  rowNamed,
  runFromPalette,
  runInPlayground,
  tree,
  writeInPlayground,
} from '../support/window'

const dataDir = mkdtempSync(join(tmpdir(), 'chest-playground-'))
let app: App

beforeAll(async () => {
  app = await startApp({ dataDir })
})
afterAll(async () => {
  await app?.close()
  rmSync(dataDir, { recursive: true, force: true, maxRetries: 5 })
})

const press = (key: string) => app.page.keyboard.press(key)
const run = (code: string) => runInPlayground(app.page, code)
const results = () => tree(app.page, 'Results')
const values = () => results().locator('.result-value').allTextContents()
const editorText = async () =>
  (await playgroundEditor(app.page).locator('.view-lines').innerText()).replaceAll('\u00a0', ' ')
const selectedRow = () => results().getByRole('treeitem', { selected: true }).textContent()

describe('the playground, with nothing attached', () => {
  it('runs the statement at the cursor, the selection, or everything', async () => {
    await writeInPlayground(app.page, 'const price: number = 20\nprice + 1\n100 + 2 * 3')
    await press('Control+Shift+Enter')
    await expect.poll(values).toEqual(['106'])
    await press('ArrowUp')
    await press('Control+Enter')
    await expect.poll(values).toEqual(['106', '21'])
    await press('Control+End')
    for (let letters = 0; letters < 5; letters++) await press('Shift+ArrowLeft')
    await press('Control+Enter')
    await expect.poll(values).toEqual(['106', '21', '6'])
  })

  it('lists its bindings, follows them, and removes them', async () => {
    const bindings = tree(app.page, 'Playground bindings')
    await run('let tally = { count: 1 }')
    await expect.poll(() => rowNamed(bindings, 'tally').textContent()).toContain('count: 1')
    await run('tally.count++')
    await expect.poll(() => rowNamed(bindings, 'tally').textContent()).toContain('count: 2')
    await rowNamed(bindings, 'tally').click()
    await press('Delete')
    await rowNamed(bindings, 'tally').waitFor({ state: 'detached' })
    expect(await (await run('typeof tally')).textContent()).toBe("'undefined'")
  })

  it('points an error at its line in the editor', async () => {
    await writeInPlayground(app.page, '1\n\nif (true) {\n  null.boom\n}')
    await press('Control+Enter')
    await expect.poll(() => results().locator('.result-error').textContent()).toMatch(/TypeError.*line 4$/)
    await playgroundEditor(app.page).locator('.squiggly-error').waitFor({ state: 'attached' })
    await app.page.keyboard.type(' ')
    await playgroundEditor(app.page).locator('.squiggly-error').waitFor({ state: 'detached' })
  })

  it('shows an await as pending until it settles', async () => {
    await writeInPlayground(app.page, 'await new Promise((resolve) => { globalThis.finish = resolve })')
    await press('Control+Enter')
    await results().getByText('Awaiting…').waitFor()
    const { id: target } = await app.call('targets.scratch')
    await app.call('playground.evaluate', { context: { target }, code: 'finish("done")', owner: 'test:1' })
    await expect.poll(values).toContain("'done'")
  })

  it('inspects what a declaration declares, in a window whose editor works', async () => {
    await writeInPlayground(app.page, 'const shelf = { width: 80 }')
    // Twice, since the editors of all portal windows share state inside Monaco.
    for (let round = 0; round < 2; round++) {
      await playgroundEditor(app.page).click()
      const inspector = await app.nextWindow(() => press('Control+I'))
      await rowNamed(tree(inspector, 'Slots'), 'width').waitFor()
      // The playground's editor still believes that it has the focus, and must not get these keys.
      await inspector.locator('.monaco-editor').click()
      await inspector.keyboard.type('width * 2')
      await inspector.keyboard.press('Control+Enter')
      await inspector.locator('.view-line', { hasText: /width\s\*\s2/ }).waitFor()
      await expect.poll(() => inspector.locator('.result-value').textContent()).toBe('160')
      await inspector.close()
      await press('Control+End')
      await app.page.keyboard.type(';')
      await expect.poll(editorText).toContain(`80 }${';'.repeat(round + 1)}`)
    }
  })

  it('cuts and pastes also when Chromium sends those events past the editor', async () => {
    // It does so now and then after a dialog, and always when the editor's input has no room for a caret.
    const input = playgroundEditor(app.page).locator('.native-edit-context')
    await writeInPlayground(app.page, '"moved"')
    await app.call('app.writeClipboard', { text: 'other' })
    await input.evaluate(({ style }) => style.setProperty('max-height', '0'))
    await press('Control+A')
    await press('Control+X')
    await expect.poll(editorText).not.toContain('moved')
    await press('Control+V')
    await expect.poll(editorText).toBe('"moved"')
    await input.evaluate(({ style }) => style.removeProperty('max-height'))
  })

  it('completes the live properties of an object', async () => {
    await run('const lamp = { wattage: 40 }')
    await press('Enter')
    await app.page.keyboard.type('lamp.wat')
    await app.page.locator('.suggest-widget .monaco-list-row.focused', { hasText: 'wattage' }).waitFor()
    await press('Tab')
    await expect.poll(editorText).toContain('lamp.wattage')
  })
})

describe('a value in a tree', () => {
  it('runs a getter only on request, marks a cycle, and keeps markup as text', async () => {
    await run(`globalThis.reads = 0
const odd = { '<img src=x>': '<b>bold</b>', get lazy() { return ++reads } }; odd.self = odd; odd`)
    await press('Control+4')
    await press('End')
    await press('ArrowRight')
    await expect.poll(() => rowNamed(results(), 'self').textContent()).toMatch(/cycle$/)
    expect(await rowNamed(results(), "'<img src=x>'").textContent()).toContain('<b>bold</b>')
    expect(await results().locator('img, b').count()).toBe(0)
    await results().getByRole('button', { name: 'Run getter lazy' }).click()
    await expect.poll(() => rowNamed(results(), 'lazy').textContent()).toBe('lazy1')
  })

  it('stays expanded and follows a change', async () => {
    const row = await run('const cart = { lines: [1] }; cart')
    await row.locator('.tree-twisty').click()
    await rowNamed(results(), 'lines').locator('.tree-twisty').click()
    await rowNamed(results(), '0').waitFor()
    await writeInPlayground(app.page, 'cart.lines[0] = 77')
    await press('Control+Enter')
    await expect.poll(() => rowNamed(results(), '0').textContent()).toBe('077')
  })

  it('reaches the middle and the end of twenty million rows', async () => {
    const row = await run('const bytes = new Uint8Array(20_000_000); bytes[19_999_999] = 9; bytes')
    await row.locator('.tree-twisty').click()
    await rowNamed(results(), '0').waitFor()
    await results().evaluate((list) => list.scrollTo(0, (list.scrollHeight - list.clientHeight) / 2))
    await rowNamed(results(), '10000000').waitFor()
    await rowNamed(results(), '10000000').click()
    await press('ArrowDown')
    await expect.poll(selectedRow).toBe('100000010')
    await results().evaluate((list) => list.scrollTo(0, list.scrollHeight))
    await expect.poll(() => rowNamed(results(), '19999999').textContent()).toBe('199999999')
    expect(await results().getByRole('treeitem').count()).toBeLessThan(60)
  })

  it('is let go when the results are cleared', async () => {
    const row = await run(
      '(() => { const made = { inner: {} }; globalThis.watched = new WeakRef(made); return made })()',
    )
    await row.locator('.tree-twisty').click()
    await rowNamed(results(), 'inner').waitFor()
    const { id: target } = await app.call('targets.scratch')
    const collect = `require('node:v8').setFlagsFromString('--expose-gc')
await new Promise(setImmediate); require('node:vm').runInNewContext('gc')(); watched.deref() === undefined`
    const isCollected = async () =>
      (await app.call('playground.evaluate', { context: { target }, code: collect, owner: 'test:2' }))
        .preview[0][1]
    expect(await isCollected()).toBe('false')
    await app.page.getByRole('button', { name: 'Clear results' }).click()
    await expect.poll(isCollected).toBe('true')
  })
})

describe('the window', () => {
  it('runs one command from the menu bar, a context menu and the palette', async () => {
    await run('6 * 7')
    await app.pickMenu('Run all')
    await expect.poll(values).toEqual(['42', '42'])
    await playgroundEditor(app.page).click({ button: 'right' })
    await app.page.getByRole('menuitem', { name: 'Run all' }).click()
    await expect.poll(values).toEqual(['42', '42', '42'])
    await runFromPalette(app.page, 'Run all')
    await expect.poll(values).toEqual(['42', '42', '42', '42'])
  })

  it('keeps nothing of a closed inspector window', async () => {
    const session = await app.electron.context().newCDPSession(app.page)
    const documents = async () => {
      await session.send('HeapProfiler.collectGarbage')
      return (await session.send('Memory.getDOMCounters')).documents
    }
    const before = await documents()
    const row = await run('({ opened: true })')
    for (let round = 0; round < 5; round++) {
      const inspector = await app.nextWindow(() => row.dblclick())
      await inspector.locator('.view-line').waitFor()
      await inspector.close()
    }
    // React and Monaco each remember the latest one.
    await expect.poll(documents).toBeLessThanOrEqual(before + 2)
    await writeInPlayground(app.page, '6 * 7')
  })

  it('brings back a closed playground', async () => {
    await press('Control+T')
    await writeInPlayground(app.page, '"second tab"')
    await runFromPalette(app.page, 'Close playground')
    await expect.poll(editorText).toBe('6 * 7')
    await press('Control+Shift+T')
    await expect.poll(editorText).toBe('"second tab"')
  })

  it('keeps its results when the page is loaded again', async () => {
    await run('({ survivor: 1 })')
    await app.page.reload()
    await results().locator('.result-value .tree-twisty').click()
    await rowNamed(results(), 'survivor').waitFor()
    await writeInPlayground(app.page, '"second tab"')
  })

  it('lets a panel fail alone, and shrugs off damaged sizes', async () => {
    await app.page.evaluate(() => {
      sessionStorage.setItem('results.1', '[{ "owner": "result:broken" }]')
      localStorage.setItem('layout', '{ "version": 1, "state": { "layouts": { "any": null } } }')
    })
    await app.page.reload()
    await app.page.getByRole('alert').filter({ hasText: 'Results failed' }).waitFor()
    await app.page.getByRole('button', { name: '1 problem' }).waitFor()
    await expect.poll(editorText).toBe('"second tab"')
    await press('Control+L')
    await app.page.getByRole('button', { name: 'Try again' }).click()
    await press('Control+Enter')
    await expect.poll(values).toEqual(["'second tab'"])
  })

  it('keeps its text and its sizes across a restart', async () => {
    const height = async () => (await app.page.locator('[data-panel=playground]').boundingBox())?.height ?? 0
    const before = await height()
    await app.page.getByRole('separator', { name: 'Resize playground' }).press('ArrowUp')
    await expect.poll(height).toBeGreaterThan(before + 10)
    const byKey = await height()
    const line = app.page.getByRole('separator', { name: 'Resize results' })
    const { x, y } = (await line.boundingBox()) ?? { x: 0, y: 0 }
    await app.page.mouse.move(x + 200, y + 2)
    await app.page.mouse.down()
    await app.page.mouse.move(x + 200, y + 62, { steps: 3 })
    await app.page.mouse.up()
    await expect.poll(height).toBeCloseTo(byKey + 60, -1)
    const resized = await height()
    await app.close()
    app = await startApp({ dataDir })
    await expect.poll(editorText).toBe('"second tab"')
    expect(await height()).toBeCloseTo(resized, -1)
    await app.page.getByRole('tab', { name: 'Playground', exact: true }).click()
    await expect.poll(editorText).toBe('6 * 7')
  })

  const reloadWith = async (items) => {
    await app.page.evaluate((items) => {
      for (const [key, item] of Object.entries(items)) localStorage.setItem(key, JSON.stringify(item))
    }, items)
    await app.page.reload()
  }

  it('reads what the first release saved', async () => {
    const sample = new URL('../fixtures/window/version-1.json', import.meta.url)
    await reloadWith(JSON.parse(readFileSync(sample, 'utf8')))
    await expect.poll(editorText).toBe('order.total()')
    await app.page.getByRole('button', { name: 'Links', expanded: false }).waitFor()
    await app.page.locator('[aria-label="Resize centre"][aria-valuenow="30"]').waitFor({ state: 'attached' })
    await press('Control+Shift+T')
    await expect.poll(editorText).toBe('1 + 1')
  })

  it('leaves alone what a newer release saved', async () => {
    const playground = { version: 2, state: { pages: ['precious'] } }
    await reloadWith({ playground })
    await playgroundEditor(app.page).click()
    await app.page.keyboard.type('7')
    await expect.poll(editorText).toBe('7')
    await app.page.getByRole('button', { name: '1 problem' }).click()
    await app.page.getByRole('dialog').getByText('saved by a newer version').waitFor()
    expect(await app.page.evaluate(() => JSON.parse(localStorage.playground))).toEqual(playground)
  })
})
