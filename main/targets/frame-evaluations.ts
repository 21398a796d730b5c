import { asOwnScript } from '../../shared/own-scripts'
import { targetLimits } from './limits'
import type { Target } from './target'

const objectGroup = 'collection'

/** Of the protocol's ways to collect garbage, only this one works while the program is paused. */
async function collectGarbage({ connection }: Target): Promise<void> {
  const expression = asOwnScript('({})', 'collection')
  const { result } = await connection.send('Runtime.evaluate', {
    expression,
    objectGroup,
    disableBreaks: true,
  })
  await connection.send('Runtime.queryObjects', { prototypeObjectId: result.objectId ?? '', objectGroup })
  await connection.send('Runtime.releaseObjectGroup', { objectGroup })
}

/**
 * Each evaluation on a frame leaves an entry in a table of V8's, all with one hash, until the next full
 * collection. After a few thousand, growing that table stalls the program for many seconds.
 */
export function sweepFrameEvaluations(target: Target): void {
  let evaluations = 0
  target.connection.onRequest((method) => {
    if (method !== 'Debugger.evaluateOnCallFrame' || ++evaluations % targetLimits.frameEvaluations !== 0)
      return
    collectGarbage(target).catch(target.fault)
  })
}
