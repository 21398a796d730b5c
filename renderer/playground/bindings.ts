import { create } from 'zustand'
import type { Binding } from '../../shared/contract/playground'
import { call, on } from '../bridge'
import { isLive, useTargets } from '../shell/targets'
import { reportProblem } from '../ui/problems'

/** The active target's bindings, those loaded from chests included. */
export const useBindings = create<{ bindings: Binding[] }>(() => ({ bindings: [] }))

let reading = false
let outdated = false

async function read(): Promise<void> {
  outdated = true
  if (reading) return
  reading = true
  while (outdated) {
    outdated = false
    const target = useTargets.getState().activeId
    let bindings: Binding[] = []
    try {
      if (target && isLive(target)) bindings = await call('playground.bindings', { target })
    } catch (error) {
      if (useTargets.getState().targets.some(({ id, state }) => id === target && state === 'attached'))
        reportProblem(error)
    }
    const changed = bindings.length > 0 || useBindings.getState().bindings.length > 0
    if (changed && target === useTargets.getState().activeId) useBindings.setState({ bindings })
  }
  reading = false
}

export function followBindings(): void {
  on('playground.bindingsChanged', ({ target }) => target === useTargets.getState().activeId && void read())
  // Another target has other bindings, and another frame hides other names.
  useTargets.subscribe(() => void read())
  void read()
}
