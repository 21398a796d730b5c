import { readFileSync, symlinkSync } from 'node:fs'
import { join } from 'node:path'
import type { CommandInput } from '../../shared/contract'
import type { Pause } from '../../shared/contract/debugger'
import { placeLabel } from '../../shared/debugger/source-files'
import { previewText } from '../../shared/values/value'
import { projectRoot, type TestTarget, type TestWorkbench, tempFolder } from './workbench'

/** A project folder that can use the checkout's packages. */
export function tempProject(files: Record<string, string>): string {
  const folder = tempFolder(files)
  symlinkSync(join(projectRoot, 'node_modules'), join(folder, 'node_modules'), 'junction')
  return folder
}

/** The line of a file that holds a text. */
export function lineWith(file: string, text: string): number {
  const index = readFileSync(file, 'utf8')
    .split('\n')
    .findIndex((line) => line.includes(text))
  if (index < 0) throw new Error(`${file} has no line with ${text}`)
  return index + 1
}

export function breakAt(
  workbench: TestWorkbench,
  file: string,
  text: string,
  settings: Partial<CommandInput<'debugger.setBreakpoint'>> = {},
) {
  return workbench.run('debugger.setBreakpoint', { file, line: lineWith(file, text), ...settings })
}

/** `name file:line` of each frame that is the project's own. */
export function stackOf({ frames }: Pause): string[] {
  return frames.filter(({ library }) => !library).map((frame) => `${frame.name} ${placeLabel(frame)}`)
}

export function debugging({ run }: TestWorkbench, target: TestTarget) {
  return {
    ...target,
    async step(kind: 'over' | 'into' | 'out') {
      await run('debugger.step', { target: target.id, kind })
      return stackOf(await target.whenPaused())[0]
    },
    async next() {
      await target.resume()
      return target.whenPaused()
    },
    async variables(scopeName = 'Local', frame = 0) {
      const { frames } = await target.whenPaused()
      const scope = frames[frame]?.scopes.findIndex(({ name }) => name.startsWith(scopeName)) ?? -1
      const { page } = await run('debugger.scope', { target: target.id, frame, scope })
      return Object.fromEntries(
        page.rows.map(({ name, value }) => [name, value && previewText(value.preview)]),
      )
    },
  }
}
