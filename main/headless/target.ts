import { randomUUID } from 'node:crypto'
import { resolve } from 'node:path'
import { fileURLToPath } from 'node:url'
import type { TargetInfo } from '../../shared/contract/targets'
import { WorkbenchError } from '../../shared/failure'
import { checkOptions } from '../../shared/options'
import type { ValueRef } from '../../shared/values/value'
import type { Run } from '../parts'
import { checkedPath } from './arguments'
import type { Breakpoint, BreakpointOptions, Pause, Target } from './types'
import { evaluateIn, headlessValue } from './value'

export async function setBreakpoint(
  run: Run,
  file: string,
  line: number,
  options?: BreakpointOptions,
): Promise<Breakpoint> {
  checkedPath('The file of a breakpoint', file)
  checkOptions('setBreakpoint', options, ['condition'])
  const isUrl = /^[a-z][\w+.-]+:/i.test(file)
  const path = file.startsWith('file:') ? fileURLToPath(file) : isUrl ? file : resolve(file)
  const { id } = await run('debugger.setBreakpoint', { file: path, line, condition: options?.condition })
  return { remove: () => run('debugger.removeBreakpoints', { ids: [id] }) }
}

export function headlessTarget(run: Run, { id: target, title, pid }: TargetInfo): Target {
  async function locateScope(pauseNumber: number, frame: number, scope: number): Promise<ValueRef> {
    const execution = await run('debugger.state', { target })
    if (execution.state !== 'paused' || execution.pause.number !== pauseNumber) {
      throw new WorkbenchError('ValueGoneError', 'This scope belongs to a pause that has ended.')
    }
    return (await run('debugger.scope', { target, frame, scope })).value
  }

  async function whenPaused(): Promise<Pause> {
    const { frames, number } = await run('debugger.whenPaused', { target })
    return {
      frames: frames.map(({ name, file, line, scopes }, frame) => ({
        name,
        file,
        line,
        scopes: scopes.map(({ name }, scope) => ({
          name,
          value: headlessValue(run, name, `scope:${randomUUID()}`, () => locateScope(number, frame, scope)),
        })),
      })),
    }
  }

  const step = (kind: 'over' | 'into' | 'out') => () =>
    run('debugger.step', { target, kind }).then(whenPaused)

  return {
    title,
    pid,
    setBreakpoint: (file, line, options) => setBreakpoint(run, file, line, options),
    whenPaused,
    async evaluate(code, options) {
      checkOptions('evaluate', options, ['frame'])
      return evaluateIn(run, { target, frame: options?.frame }, code)
    },
    selectFrame: (frame) => run('debugger.selectFrame', { target, frame }),
    pause: () => run('debugger.pause', { target }).then(whenPaused),
    stepOver: step('over'),
    stepInto: step('into'),
    stepOut: step('out'),
    resume: () => run('debugger.resume', { target }),
    detach: () => run('targets.detach', { target }),
  }
}
