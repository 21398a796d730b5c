import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { join } from 'node:path'
import { createInterface } from 'node:readline'
import { build } from 'esbuild'
import fc from 'fast-check'
import { expect, it, onTestFinished } from 'vitest'
import { persisted } from '../../../main/agent/store/persisted'
import { seeded } from '../../support/store'
import { projectRoot, tempFolder } from '../../support/workbench'

async function bundledWriter() {
  const outfile = join(tempFolder(), 'writer.cjs')
  await build({
    entryPoints: [join(projectRoot, 'test/fixtures/store/writer.ts')],
    bundle: true,
    platform: 'node',
    minify: true,
    outfile,
  })
  return outfile
}

/** Everything that the writer said before it ended. */
async function runWriter([program, ...args], onMessage = (_message, _child) => {}) {
  const child = spawn(program, args, { stdio: ['ignore', 'pipe', 'inherit'] })
  onTestFinished(() => void child.kill('SIGKILL'))
  const messages = []
  createInterface(child.stdout).on('line', (line) => {
    messages.push(JSON.parse(line))
    onMessage(messages.at(-1), child)
  })
  const [, signal] = await once(child, 'close')
  return { messages, signal }
}

it('loses nothing that was saved or flushed, in 100 kills at random moments', {
  timeout: 300_000,
}, async () => {
  const writer = await bundledWriter()
  const delays = fc.sample(fc.noBias(fc.nat(60)), { ...seeded, numRuns: 100 })
  let saves = 0

  async function killRepeatedly(delaysHere) {
    const dataDir = tempFolder()
    const [saved, deleted] = [new Set(), new Set()]
    let flushed = 0
    for (const delay of [...delaysHere, undefined]) {
      const { messages, signal } = await runWriter(
        [process.execPath, writer, dataDir, delay === undefined ? 'read' : 'write'],
        ({ type }, child) => {
          // Some kills come during the first writes after opening, the others once a save has gone through.
          if (delay !== undefined && type === (delay % 2 ? 'found' : 'saved'))
            setTimeout(() => child.kill('SIGKILL'), delay)
        },
      )
      const [found, ...rest] = messages
      expect([signal, found.problems, found.broken]).toEqual([delay === undefined ? null : 'SIGKILL', [], []])
      expect(found.keys).toEqual(expect.arrayContaining([...saved]))
      expect(found.keys.filter((key, i) => deleted.has(key) || found.keys.indexOf(key) !== i)).toEqual([])
      expect(found.last).toBeGreaterThanOrEqual(flushed)
      for (const { type, keys, removed, last } of rest) {
        if (type === 'flushed') flushed = last
        else if (type === 'removing') for (const key of keys) saved.delete(key)
        else {
          expect(type).toBe('saved')
          saves++
          for (const key of keys) saved.add(key)
          for (const key of removed) deleted.add(key)
        }
      }
    }
  }

  await Promise.all([0, 25, 50, 75].map((start) => killRepeatedly(delays.slice(start, start + 25))))
  expect(saves).toBeGreaterThan(30)
})

it('reports a disk with no room, and keeps what was saved before', async () => {
  const [writer, dataDir] = [
    await bundledWriter(),
    tempFolder({ '3.json': JSON.stringify('3 '.repeat(40_000)) }),
  ]
  // Writes past this size of file fail as they do on a full disk.
  const { messages } = await runWriter([
    'sh',
    '-c',
    'ulimit -f 40; exec "$@"',
    'sh',
    process.execPath,
    writer,
    dataDir,
    'overfill',
  ])
  const [, { status, problems }, refused] = messages
  expect([status.state, problems]).toEqual([
    'failed',
    [{ message: expect.stringContaining('the disk is full') }],
  ])
  expect(refused).toMatchObject({ code: 'EFBIG', value: { last: 0, text: '' } })
  const [found] = (await runWriter([process.execPath, writer, dataDir, 'read'])).messages
  expect(found).toMatchObject({ keys: [1], last: 1, problems: [] })
})

it('refuses a persisted variable to a second process', async () => {
  const [writer, dataDir] = [await bundledWriter(), tempFolder()]
  const variable = persisted('counter', { dir: join(dataDir, 'variables'), ifNew: () => null })
  let attempt: Promise<unknown> | undefined
  await runWriter([process.execPath, writer, dataDir, 'write'], (_, child) => {
    attempt ??= variable
      .open()
      .catch((error) => [error.message, child.pid])
      .finally(() => child.kill('SIGKILL'))
  })
  const [message, pid] = await attempt
  expect(message).toContain(`already open in another process (${pid})`)
  await variable.open()
  expect(variable.value).toHaveProperty('last')
  await variable.close()
})
