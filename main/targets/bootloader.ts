import { asOwnScript } from '../../shared/own-scripts'

/**
 * Preloaded into every Node process of a launch, through `NODE_OPTIONS`. A file is the one way to speak up that
 * works before the event loop runs, and whatever became of the process's pipes. It is sent as source, so it
 * uses nothing from outside itself.
 */
function announce(load: NodeJS.Require, folder: string, workbenchPid: number): void {
  if (!(load('node:worker_threads') as typeof import('node:worker_threads')).isMainThread) return
  const runner =
    /(^|[\\/])(npm|npx|pnpm|yarn|corepack|nodemon|tsx|cross-env|concurrently)(-cli)?(\.[cm]?js)?$|[\\/]tsx[\\/]dist[\\/]cli\.mjs$/
  const isWatcher =
    process.execArgv.some((flag) => /^--watch(-path|$)/.test(flag)) && !process.env.WATCH_REPORT_DEPENDENCIES
  // Such a process has waited already, and was met through its line on standard error.
  const hasWaited = /--inspect-(brk|wait)/.test(`${process.execArgv} ${process.env.NODE_OPTIONS}`)
  if (isWatcher || hasWaited || runner.test(process.argv[1] ?? '')) return

  const files = load('node:fs') as typeof import('node:fs')
  const inspector = load('node:inspector') as typeof import('node:inspector')
  const draft = `${folder}/${process.pid}.draft`
  try {
    process.kill(workbenchPid, 0)
    if (!files.existsSync(`${folder}/wanted`)) return
    if (!inspector.url()) inspector.open(0, '127.0.0.1')
    files.writeFileSync(draft, JSON.stringify({ url: inspector.url(), parentPid: process.ppid }))
    files.renameSync(draft, `${folder}/${process.pid}.json`)
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException
    if (code !== 'ESRCH') process.stderr.write(`This process runs without Chest Workbench: ${message}\n`)
    return
  }
  inspector.waitForDebugger()
}

export function bootloaderSource(folder: string): string {
  return asOwnScript(`(${announce})(require,${JSON.stringify(folder)},${process.pid})`, 'bootloader')
}
