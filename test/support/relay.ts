import { once } from 'node:events'
import type { AddressInfo } from 'node:net'
import { onTestFinished } from 'vitest'
import WebSocket, { WebSocketServer } from 'ws'

/** Stands between the workbench and a real inspector. `onMessage` gets each of the target's messages to pass on. */
export async function startRelay(
  url: string,
  onMessage: (text: string, near: WebSocket) => void,
): Promise<string> {
  const server = new WebSocketServer({ host: '127.0.0.1', port: 0 })
  server.on('connection', (near) => {
    const far = new WebSocket(url)
    const opened = once(far, 'open')
    const end = () => {
      near.terminate()
      far.terminate()
    }
    near.on('message', (data) => opened.then(() => far.send(data.toString()), end))
    far.on('message', (data) => onMessage(data.toString(), near))
    for (const socket of [near, far]) socket.on('close', end).on('error', end)
  })
  await once(server, 'listening')
  onTestFinished(() => {
    for (const client of server.clients) client.terminate()
    server.close()
  })
  return `ws://127.0.0.1:${(server.address() as AddressInfo).port}/relay`
}
