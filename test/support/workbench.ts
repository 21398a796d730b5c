import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'
import { createWorkbench, type WorkbenchOptions } from '../../main/workbench'
import type { EventName, Events } from '../../shared/contract'
import { previewText, type ValueRef } from '../../shared/values/value'

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url))

/** A folder with these files in it, removed when the test ends. */
export function tempFolder(files: Record<string, string> = {}): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'chest-test-')))
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true })
    writeFileSync(join(folder, name), text)
  }
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 3 }))
  return folder
}

export interface Program {
  child: ChildProcess
  file: string
  /** `127.0.0.1:port` */
  address: string
  url: string
  /** Standard output and error so far. */
  output(): string
  /** Resolves once the output holds this. */
  printed(text: string | RegExp): Promise<void>
  exited: Promise<{ code: number | null; signal: string | null }>
}

export interface ProgramOptions {
  /** The source of a program, or the path of one. */
  source?: string
  file?: string
  /** The name to give `source`; its extension picks the module system. */
  name?: string
  /** By default `--inspect`, on a port that the system picks. */
  flag?: '--inspect' | '--inspect-brk' | '--inspect-wait'
  node?: string
  nodeArgs?: string[]
  env?: Record<string, string>
  cwd?: string
}

/** Keeps a program alive until its input closes. */
export const stayAlive = 'process.stdin.resume();'

/** Starts a real Node process with its inspector open. It is killed when the test ends. */
export async function startProgram(options: ProgramOptions): Promise<Program> {
  const {
    source = '',
    name = 'program.cjs',
    flag = '--inspect',
    node = process.execPath,
    nodeArgs = [],
  } = options
  const file = options.file ?? join(tempFolder({ [name]: source }), name)
  const child = spawn(node, [`${flag}=127.0.0.1:0`, ...nodeArgs, file], {
    cwd: options.cwd ?? dirname(file),
    env: { ...process.env, NODE_OPTIONS: '', ...options.env },
  })
  const exited = once(child, 'close').then(([code, signal]) => ({ code, signal }))
  const ended = once(child, 'exit')
  onTestFinished(async () => {
    child.kill('SIGKILL')
    await ended
  })

  let output = ''
  const waiting = new Set<() => void>()
  for (const pipe of [child.stdout, child.stderr]) {
    pipe.setEncoding('utf8').on('data', (text) => {
      output += text
      for (const check of waiting) check()
    })
  }
  const printed = (text: string | RegExp) =>
    new Promise<void>((resolve, reject) => {
      const check = () => {
        if (typeof text === 'string' ? !output.includes(text) : !text.test(output)) return
        waiting.delete(check)
        resolve()
      }
      waiting.add(check)
      check()
      exited.then(() => reject(new Error(`The program ended without printing ${text}:\n${output}`)))
    })

  await printed(/ws:\/\/\S+\s/)
  const url = /ws:\/\/\S+/.exec(output)?.[0] ?? ''
  return { child, file, url, address: new URL(url).host, output: () => output, printed, exited }
}

/** The real runtime with a data folder of its own, closed when the test ends. */
export async function startWorkbench(options: Partial<WorkbenchOptions> = {}) {
  const dataDir = options.dataDir ?? tempFolder()
  const workbench = await createWorkbench({
    headless: true,
    resourcesDir: join(projectRoot, 'resources'),
    ...options,
    dataDir,
  })
  onTestFinished(() => workbench.close())
  const { run } = workbench

  /** Shortcuts for one target. */
  function on(target: string) {
    const evaluate = (code: string, owner = 'test:result') =>
      run('playground.evaluate', { context: { target }, code, owner })
    return {
      id: target,
      evaluate,
      text: async (code: string) => previewText((await evaluate(code)).preview),
      page: (ref: ValueRef, offset = 0, count = 100, methods = false) =>
        run('values.page', { ref, owner: 'test:page', offset, count, methods }),
      whenPaused: () => run('debugger.whenPaused', { target }),
      resume: () => run('debugger.resume', { target }),
      detach: () => run('targets.detach', { target }),
      output: async () => (await run('targets.output', { target })).map(({ text }) => text).join(''),
    }
  }

  return {
    ...workbench,
    dataDir,
    on,
    attach: async (program: Pick<Program, 'address'>) =>
      on((await run('targets.attach', { address: program.address })).id),
    scratch: async () => on((await run('targets.scratch', {})).id),
    problems: async () => (await run('problems.list', {})).map(({ message }) => message),
    /** Call it before what causes the event. */
    nextEvent: <Name extends EventName>(name: Name, test: (payload: Events[Name]) => boolean = () => true) =>
      new Promise<Events[Name]>((resolve) => {
        const stop = workbench.subscribe((event, payload) => {
          if (event !== name || !test(payload as Events[Name])) return
          stop()
          resolve(payload as Events[Name])
        })
      }),
  }
}

export type TestWorkbench = Awaited<ReturnType<typeof startWorkbench>>
export type TestTarget = ReturnType<TestWorkbench['on']>
