import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import { startInspecting } from '../../support/inspector'
import { nodeBinary, nodeMajors } from '../../support/node-versions'
import { projectRoot } from '../../support/workbench'

/** Each length of time has its own place in Node's queue, so this program is nearly always changing that queue. */
const timerHeavy = `
const timers = Array.from({ length: 2000 }, (_, at) => setTimeout(() => {}, 1e7 + at))
let length = 5e6
setImmediate(function churn() {
  for (let round = 0; round < 200; round++) clearTimeout(setTimeout(() => {}, length--))
  setImmediate(churn)
})
// In a queue that is out of order, some of these are lost or the program crashes.
process.stdin.on('data', () => {
  for (const timer of timers) clearTimeout(timer)
  Promise.all([1, 2, 3, 5, 8].map((time) => require('node:timers/promises').setTimeout(time))).then(() => console.log('sound'))
})`

describe.each(nodeMajors)('on Node %i, a program that is always changing its timers', (major) => {
  async function survives(use: (inspecting: Awaited<ReturnType<typeof startInspecting>>) => Promise<void>) {
    const inspecting = await startInspecting(timerHeavy, { node: nodeBinary(major) })
    await use(inspecting)
    inspecting.program.child.stdin?.write('check\n')
    await inspecting.program.printed('sound')
    expect(await inspecting.workbench.problems()).toEqual([])
  }

  it('survives the timers of the agent', () =>
    survives(async ({ workbench, target }) => {
      const { agent } = workbench.targets.get(target.id)
      let fired = 0
      agent.on('chests.jobEnded', () => fired++)
      for (let round = 0; round < 1000; round++) await agent.call('chests.endJob')
      await expect.poll(() => fired).toBe(1000)
    }))

  it('survives the timers of the playground', () =>
    survives(async ({ target }) => {
      for (let round = 0; round < 150; round++) {
        await target.evaluate(`void (globalThis.mine = setTimeout(() => {}, ${1e5 + round}))`)
        await target.evaluate('clearTimeout(mine)')
      }
    }))
})

it("leaves Node's timers to one file of the agent", () => {
  const folder = join(projectRoot, 'main', 'agent')
  const users = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.ts'))
    .filter((name) =>
      /\b(set|clear)(Timeout|Interval|Immediate)\(/.test(readFileSync(join(folder, name), 'utf8')),
    )
  expect(users).toEqual([join('core', 'timers.ts')])
})

it.each(nodeMajors)('begins no run while Node %i loads a built-in module', async (major) => {
  // Node lists each module as it loads it, so this setter runs inside its loader.
  const source = `
    globalThis.isLoading = false
    process.stdin.once('data', () => {
      Object.setPrototypeOf(process.moduleLoadList, Object.defineProperty([], process.moduleLoadList.length, {
        set() {
          Object.setPrototypeOf(this, Array.prototype)
          isLoading = true
          require('node:fs').writeSync(1, 'loading\\n')
          for (const end = Date.now() + 100; Date.now() < end; );
          isLoading = false
        },
      }))
      require('node:dgram')
    })`
  const { program, target } = await startInspecting(source, { node: nodeBinary(major) })
  expect(await target.text('isLoading')).toBe('false')
  program.child.stdin?.write('load\n')
  await program.printed('loading')
  expect(await target.text('isLoading')).toBe('false')
})
