import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdtempSync, readFileSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { setTimeout } from 'node:timers/promises'
import { chromium } from 'playwright-core'
import { buildApp } from '../../main/build/app'
import { packageRoot } from '../../main/launcher/package-root'
import { environmentFor } from '../../main/launcher/request'
import { findElectron } from '../../main/launcher/runtime'
import { sandboxFlags } from '../../main/launcher/system'
import { type App, startApp } from '../support/app'
import { startDisplay } from '../support/display'
import { spawnProgram } from '../support/program'
import { runInPlayground } from '../support/window'
import { type BenchOptions, type Figure, fixture, median, medianOf, ms, times } from './measure'

/** Milliseconds from starting Electron to each of the page's marks. Nothing connects to it until they are set. */
async function coldStart(folder: string, displayEnv: object): Promise<Record<string, number>> {
  const dataDir = mkdtempSync(join(tmpdir(), 'chest-bench-'))
  const env = environmentFor({ dataDir }, { ...process.env, ...displayEnv, BLANK_DATA_DIR: dataDir })
  const executable = await findElectron({ mayFallBack: true })
  const start = performance.timeOrigin + performance.now()
  const child = spawn(executable, [...sandboxFlags(), '--disable-gpu', '--remote-debugging-port=0', folder], {
    env,
  })
  let said = ''
  child.stderr.on('data', (text) => {
    said += text
  })
  try {
    await setTimeout(4000)
    const browser = await chromium.connectOverCDP(/ws:\S+/.exec(said)?.[0] ?? said)
    const marks = await browser
      .contexts()[0]
      .pages()[0]
      .evaluate(() =>
        performance
          .getEntriesByType('mark')
          .map(({ name, startTime }) => [name, performance.timeOrigin + startTime] as const),
      )
    await browser.close()
    return Object.fromEntries(marks.map(([name, time]) => [name, time - start]))
  } finally {
    child.kill()
    await once(child, 'exit')
    rmSync(dataDir, { recursive: true, force: true, maxRetries: 5 })
  }
}

async function coldStarts(rounds: number) {
  await buildApp()
  const display = await startDisplay()
  const [ours, blank]: Record<string, number>[][] = [[], []]
  try {
    for (let round = 0; round < rounds; round++) {
      blank.push(await coldStart(fixture('blank-app'), display.env))
      ours.push(await coldStart(packageRoot, display.env))
    }
  } finally {
    await display.stop()
  }
  const medianMark = (starts: typeof ours, mark: string) => median(starts.map((marks) => marks[mark]))
  return {
    ours: medianMark(ours, 'interactive'),
    editor: medianMark(ours, 'editor'),
    blank: medianMark(blank, 'interactive'),
  }
}

/** Timed inside the page, from the double click until a frame of the new window has a row in it. */
async function openInspector(app: App, code: string) {
  const row = await runInPlayground(app.page, code)
  await setTimeout(1500)
  const timing = app.page.evaluate(
    () =>
      new Promise<number>((resolve) => {
        const views: Window[] = window.benchViews
        addEventListener(
          'dblclick',
          ({ timeStamp }) => {
            const look = setInterval(() => {
              const view = views.find(
                (view) => !view.closed && view.document.querySelector('[role=treeitem] .preview'),
              )
              if (!view) return
              clearInterval(look)
              view.requestAnimationFrame(() => resolve(performance.now() - timeStamp))
            }, 1)
          },
          { once: true, capture: true },
        )
      }),
  )
  await row.dblclick()
  const time = await timing
  for (const window of app.electron.windows()) {
    if (window !== app.page && (await window.getByRole('treeitem').count()) > 0) return { time, window }
  }
  throw new Error('No inspector window shows rows')
}

/** From Chromium's trace of the page's thread, which the inspector windows share. */
async function longestTaskDuring({ electron }: App, action: () => Promise<unknown>): Promise<number> {
  await electron.evaluate(({ contentTracing }) =>
    contentTracing.startRecording({ included_categories: ['toplevel'] }),
  )
  await action()
  const file = await electron.evaluate(({ contentTracing }) => contentTracing.stopRecording())
  const { traceEvents } = JSON.parse(readFileSync(file, 'utf8'))
  rmSync(file)
  const threadOf = ({ pid, tid }) => `${pid} ${tid}`
  const threads = new Set(traceEvents.filter(({ args }) => args?.name === 'CrRendererMain').map(threadOf))
  const tasks = traceEvents.filter((event) => event.dur && threads.has(threadOf(event)))
  if (tasks.length === 0) throw new Error("The trace has no task of the page's thread")
  return tasks.reduce((longest, { dur }) => Math.max(longest, dur), 0) / 1000
}

async function interactions(rounds: number) {
  const program = await spawnProgram({
    file: fixture('paused.cjs'),
    args: ['array'],
    nodeArgs: ['--expose-gc'],
  })
  const app = await startApp()
  try {
    const { page } = app
    await page.addInitScript(() => {
      const open = window.open
      window.benchViews = []
      window.open = (...args) => window.benchViews[window.benchViews.push(open(...args)) - 1]
    })
    await page.reload()
    await program.printed('ready')
    const { id: target } = await app.call('targets.attach', { address: program.address })
    const closeAll = async () => {
      for (const { id } of await app.call('inspector.list')) await app.call('inspector.close', { id })
    }
    const opening = await medianOf(
      rounds,
      async () => (await openInspector(app, 'process.versions').finally(closeAll)).time,
    )

    const { window } = await openInspector(app, 'big')
    await window.getByRole('treeitem').nth(3).hover()
    await setTimeout(1500)
    const scrolling = await medianOf(rounds, () =>
      longestTaskDuring(app, async () => {
        for (let turn = 0; turn < 60; turn++) {
          await Promise.all([window.mouse.wheel(0, turn % 10 === 0 ? 400_000 : 300), setTimeout(16)])
        }
      }),
    )
    await closeAll()

    program.child.stdin?.write('pause\n')
    const firstPause = await app.call('debugger.whenPaused', { target })
    await page.getByText('total', { exact: true }).first().waitFor()
    await setTimeout(1500)
    const stepping = await medianOf(rounds, () =>
      longestTaskDuring(app, async () => {
        for (let press = 0; press < 60; press++)
          await Promise.all([page.keyboard.down('F10'), setTimeout(33)])
        await page.keyboard.up('F10')
      }),
    )
    const steps = (await app.call('debugger.whenPaused', { target })).number - firstPause.number
    if (steps < rounds * 10) throw new Error(`Holding F10 made only ${steps} steps`)
    return { opening, scrolling, stepping }
  } finally {
    await app.close()
    await program.kill()
  }
}

export async function measureWindow({ rounds }: BenchOptions): Promise<Figure[]> {
  const { ours, editor, blank } = await coldStarts(rounds)
  const { opening, scrolling, stepping } = await interactions(rounds)
  const task = (work: string, longest: number) => ({
    work,
    measured: `longest task **${ms(longest)}**`,
    goal: 'none over 50 ms',
    met: longest <= 50,
  })
  return [
    {
      work: 'cold start until the window takes input',
      measured: `${ms(ours)}, **${times(ours / blank)}** a blank window's ${ms(blank)}; the playground's editor at ${ms(editor)}`,
      goal: 'within 2×',
      met: ours <= blank * 2,
    },
    {
      work: 'double-click until an inspector window shows rows',
      measured: `${ms(opening)}, **${times(opening / ours)}** that cold start`,
      goal: 'under 0.2×',
      met: opening < ours / 5,
    },
    task('scrolling a million rows', scrolling),
    task('holding F10', stepping),
  ]
}
