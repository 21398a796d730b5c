import { mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { expect, test } from 'vitest'
import { openSettings } from '../../../main/settings'
import { maxLogBytes, maxProblemLength, maxProblems } from '../../../main/settings/limits'
import { appendToLog, logFileIn } from '../../../main/settings/log'
import { defaultSettings } from '../../../shared/contract/settings'
import { tempFolder } from '../../support/workbench'

async function open(dataDir, fileText?) {
  const file = join(dataDir, 'settings.json')
  if (fileText !== undefined) writeFileSync(file, fileText)
  const events = []
  const settings = await openSettings({ dataDir, emit: (...event) => events.push(event) })
  const problems = () => settings.handlers['problems.list']({}).map(({ message }) => message)
  return { settings, events, file, problems }
}

test('a change is announced, kept for the user alone, and there on the next start', async () => {
  const dataDir = join(tempFolder(), 'new')
  const { settings, events, file } = await open(dataDir)
  settings.change({ theme: 'dark' })
  settings.change({ fontSize: 14, theme: undefined })
  await settings.close()

  const expected = { ...defaultSettings, theme: 'dark', fontSize: 14 }
  expect(events.at(-1)).toEqual(['settings.changed', expected])
  expect((await open(dataDir)).settings.current()).toEqual(expected)
  if (process.platform !== 'win32') expect(statSync(file).mode & 0o777).toBe(0o600)
})

test('a change reaches the disk without a close', async () => {
  const { settings, file } = await open(tempFolder())
  settings.change({ timeLimit: 900 })
  await expect
    .poll(() => JSON.parse(readFileSync(file, 'utf8')))
    .toEqual({ version: 1, state: { timeLimit: 900 } })
})

test.each(['', '{"version":1,"sta', '[]', 'null', '{"version":1}', '{"version":1,"state":{"fontSize":900}}'])(
  'the damaged file %j is set aside and reported',
  async (text) => {
    const dataDir = tempFolder()
    const { settings, problems } = await open(dataDir, text)
    const aside = readdirSync(dataDir).find((name) => name.includes('damaged'))
    expect(readFileSync(join(dataDir, aside), 'utf8')).toBe(text)
    expect(problems()).toEqual([expect.stringContaining(aside)])
    expect(settings.current()).toEqual(defaultSettings)
  },
)

test('a file that an editor saved with a byte order mark is read', async () => {
  const { settings } = await open(tempFolder(), '\uFEFF{"version":1,"state":{"theme":"light"}}\r\n')
  expect(settings.current().theme).toBe('light')
})

test('a file of a newer version is left untouched, while changes still take effect', async () => {
  const text = '{"version":2,"settings":{"theme":"sepia"}}'
  const { settings, file, problems } = await open(tempFolder(), text)
  expect(settings.change({ theme: 'dark' }).theme).toBe('dark')
  await settings.close()
  expect(readFileSync(file, 'utf8')).toBe(text)
  expect(problems()).toEqual([expect.stringContaining('newer version')])
})

test('a failed write is reported, and tried again on closing', async () => {
  const dataDir = tempFolder()
  const { settings, file, problems } = await open(dataDir)
  mkdirSync(file)
  settings.change({ fontSize: 20 })
  await expect.poll(problems).toEqual([expect.stringContaining('Could not save')])
  rmSync(file, { recursive: true })
  await settings.close()
  expect((await open(dataDir)).settings.current().fontSize).toBe(20)
})

test('a flood of problems stays bounded, in the list and in the log', async () => {
  const dataDir = tempFolder()
  const { settings, problems } = await open(dataDir)
  for (let count = 0; count < 700; count++) settings.report({ message: `${count} ${'x'.repeat(10_000)}` })
  expect(problems()).toHaveLength(maxProblems)
  expect(problems().at(-1)).toMatch(/^699 /)
  expect(problems()[0]).toHaveLength(maxProblemLength)
  const sizes = readdirSync(dataDir).map((name) => statSync(join(dataDir, name)).size)
  expect(sizes).toHaveLength(2)
  expect(Math.max(...sizes)).toBeLessThan(maxLogBytes + 2 * maxProblemLength)
})

test('text in the log can neither forge an entry nor steer a terminal', () => {
  const dataDir = tempFolder()
  appendToLog(dataDir, 'one\n2020-01-01T00:00:00.000Z two\u001b[2J\r')
  expect(readFileSync(logFileIn(dataDir), 'utf8')).toMatch(/^\S+ one\n {2}\S+ two \[2J \n$/)
})
