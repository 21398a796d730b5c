import { setTimeout as delay } from 'node:timers/promises'
import { app } from 'electron'
import { messageOf } from '../../shared/failure'
import { quitTimeLimit } from './limits'

/** However the app is asked to quit, `close` runs first, so that chests are saved and targets let go. */
export function closeBeforeQuitting(close: () => Promise<unknown>, log: (text: string) => void): void {
  let closing = false
  app.on('will-quit', async (event) => {
    event.preventDefault()
    if (closing) return
    closing = true
    const tooLong = delay(quitTimeLimit).then(() => {
      throw new Error(`it took over ${quitTimeLimit / 1000} s`)
    })
    try {
      await Promise.race([close(), tooLong])
      app.exit(0)
    } catch (error) {
      log(`Closing failed: ${messageOf(error)}`)
      app.exit(1)
    }
  })
  // Libraries that listen for signals briefly would otherwise put back the default, which ends us at once.
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) process.on(signal, () => app.quit())
}
