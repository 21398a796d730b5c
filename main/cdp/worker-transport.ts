import { messageOf } from '../../shared/failure'
import { type Connection, isTargetEnded } from './connection'
import type { Transport } from './protocol'

/** Node garbles other characters on their way into a worker. In JSON, an escape means the same. */
function asAscii(json: string): string {
  return json.replace(/[^ -~]/g, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`)
}

/** A session with a worker thread, tunnelled through its parent's connection. */
export function workerTransport(
  parent: Connection,
  sessionId: string,
  onFault: (error: unknown) => void,
): Transport {
  let gone = false
  const end = (reason: string): void => {
    gone = true
    transport.onClose?.(reason)
  }
  const subscriptions = [
    parent.on('NodeWorker.receivedMessageFromWorker', (event) => {
      if (event.sessionId === sessionId) transport.onMessage?.(event.message)
    }),
    parent.on('NodeWorker.detachedFromWorker', (event) => {
      if (event.sessionId === sessionId) end('The worker thread ended.')
    }),
    parent.onClose(end),
  ]
  const transport: Transport = {
    delaysReplies: true,
    send(message) {
      parent
        .send('NodeWorker.sendMessageToWorker', { sessionId, message: asAscii(message) })
        .catch((error) => end(messageOf(error)))
    },
    close() {
      for (const unsubscribe of subscriptions) unsubscribe()
      if (gone) return
      parent.send('NodeWorker.detach', { sessionId }).catch((error) => isTargetEnded(error) || onFault(error))
    },
  }
  return transport
}
