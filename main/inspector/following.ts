import { inspectorLimits } from '../../shared/inspector/limits'
import type { Debugger } from '../debugger/api'
import type { Parts } from '../parts'
import type { Target } from '../targets/target'
import { assignedAmong } from './assigned-names'
import type { Edits } from './edits'
import type { Inspections } from './inspections'

/** Passes on what a target's agent has to say to inspector windows. */
export function followTarget(
  target: Target,
  inspections: Inspections,
  edits: Edits,
  { emit, run, debug }: Parts & { debug: Debugger },
): void {
  const isShown = (id: string) => inspections.find(id)?.value.target === target.id
  target.agent.on('inspector.answered', ({ owner, watch, answer }) => {
    if (isShown(owner)) emit('inspector.answered', { id: owner, watch, answer })
  })
  target.agent.on('inspector.declared', ({ owner, handle, edit, name }) => {
    if (!isShown(owner) || inspections.get(owner).value.handle !== handle) return
    edits.record(owner, { id: edit, label: `declared ${name}`, state: 'applied' })
  })
  target.agent.answer('inspector.assignedAmong', async ({ scriptId, names }) => {
    // A script with no text to be had, such as the playground's, may assign to any.
    const text = await debug.scriptOf(target.id, scriptId).then((script) => script?.text())
    return text === undefined ? names : assignedAmong(names, text)
  })

  let fromCode: string[] = []
  let opening = 0
  let hasRefused = false
  async function openFromCode(handle: string, path: Parameters<Inspections['open']>[1]): Promise<void> {
    fromCode = fromCode.filter(isShown)
    if (fromCode.length + opening >= inspectorLimits.windowsFromCode) {
      if (!hasRefused)
        target.say(
          `Code has opened ${inspectorLimits.windowsFromCode} inspector windows. It opens no more until some are closed.`,
        )
      hasRefused = true
      return
    }
    hasRefused = false
    opening++
    try {
      const { id } = await run('inspector.open', { ref: { target: target.id, handle }, path })
      fromCode.push(id)
    } finally {
      opening--
    }
  }
  target.agent.on('inspector.requested', ({ owner, handle, path }) => {
    openFromCode(handle, path)
      .finally(() => target.agent.call('values.release', { owner }))
      .catch(target.fault)
  })
}
