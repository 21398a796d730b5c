import { readdirSync, readFileSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test, vi } from 'vitest'
import { openPlaceFile } from '../../../main/app/window-place'
import { chestsOf } from '../../support/chests'
import { projectRoot, startWorkbench, tempFolder } from '../../support/workbench'

// The window's place is read with no window.
vi.mock('electron', () => ({}))

const samples = join(projectRoot, 'test/fixtures/store/version-1')
const names = readdirSync(join(samples, 'state'))

/** A data folder with the samples, which speak of a program in `/srv/shop`. */
function dataFolder(edit: (text: string) => string) {
  const dataDir = tempFolder()
  for (const name of names)
    writeFileSync(join(dataDir, name), edit(readFileSync(join(samples, 'state', name), 'utf8')))
  return dataDir
}

test('the settings, recent launch, breakpoints, links and window of version 1 still work', async () => {
  const shop = tempFolder({ 'cart.cjs': readFileSync(join(samples, 'cart.cjs'), 'utf8') })
  const dataDir = dataFolder((text) => text.replaceAll('/srv/shop', shop))
  const workbench = await startWorkbench({ dataDir })
  const { run } = workbench
  expect(await run('settings.get', {})).toMatchObject({ theme: 'dark', fontSize: 14, timeLimit: 20_000 })
  expect(await run('debugger.options', {})).toMatchObject({ exceptions: 'uncaught', watches: ['sum * 2'] })
  expect((await openPlaceFile(dataDir, expect.unreachable)).current()).toEqual({
    bounds: { x: 40, y: 30, width: 1100, height: 750 },
    maximized: true,
  })

  const [{ launch }] = await run('targets.recent', {})
  const target = workbench.on((await run('targets.launch', launch)).id)
  await expect.poll(target.output).toContain('ready')
  await expect.poll(() => run('links.list', {})).toMatchObject([{ pending: false }])
  await run('targets.input', { target: target.id, text: 'go\n' })
  expect((await target.whenPaused()).frames[0]).toMatchObject({ name: 'total', line: 4 })
  expect(await target.text('process.env.MODE + process.argv[2]')).toBe("'test--port'")
  const collected = [expect.stringMatching(/ live .*3/)]
  await expect.poll(chestsOf(workbench).list).toMatchObject({ sums: collected, totals: collected })
  expect(await workbench.problems()).toEqual([])
})

test('each of those files is reported and left untouched when it is of a newer version', async () => {
  const dataDir = dataFolder((text) => text.replace('"version": 1', '"version": 2'))
  const texts = () => names.map((name) => readFileSync(join(dataDir, name), 'utf8'))
  const before = texts()
  const workbench = await startWorkbench({ dataDir })
  const { run } = workbench
  const place = await openPlaceFile(dataDir, (problem) => run('problems.report', problem))
  place.set({ maximized: false })
  await place.flush()
  await run('settings.change', { theme: 'light' })
  await run('debugger.setBreakpoint', { file: join(samples, 'cart.cjs'), line: 2 })
  await run('targets.launch', { kind: 'script', program: join(samples, 'cart.cjs') })
  const named = (await workbench.problems()).map(
    (problem) => /([\w-]+\.json) was written by a newer/.exec(problem)?.[1],
  )
  await workbench.close()
  expect([named.sort(), texts()]).toEqual([names, before])
})
