import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { dirname, join } from 'node:path'
import { fileURLToPath } from 'node:url'
import { onTestFinished } from 'vitest'
import { createWorkbench, type WorkbenchOptions } from '../../main/workbench'
import type { EventName, Events } from '../../shared/contract'
import { previewText, type ValueRef } from '../../shared/values/value'
import { type Program, type ProgramOptions, spawnProgram } from './program'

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

export type { Program }

/** Keeps a program alive until its input closes. */
export const stayAlive = 'process.stdin.resume();'

interface TestProgramOptions extends Partial<ProgramOptions> {
  /** In place of `file`. */
  source?: string
  /** The name to give `source`; its extension picks the module system. */
  name?: string
}

/** Starts a real Node process with its inspector open. It is killed when the test ends. */
export function startProgram({
  source = '',
  name = 'program.cjs',
  ...options
}: TestProgramOptions): Promise<Program> {
  const file = options.file ?? join(tempFolder({ [name]: source }), name)
  return spawnProgram({ ...options, file, onSpawn: onTestFinished })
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
      output: async () => (await run('targets.output', { target })).chunks.map(({ text }) => text).join(''),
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
