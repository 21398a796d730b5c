import { spawn } from 'node:child_process'
import { EventEmitter, once } from 'node:events'
import { connect } from 'node:net'
import { dirname } from 'node:path'
import type { Side } from './side'

/** One Debug Adapter Protocol session. Events and the adapter's own requests are emitted by name. */
async function openSession(port: number) {
  const socket = connect({ port, host: '127.0.0.1', noDelay: true })
  await once(socket, 'connect')
  const events = new EventEmitter()
  let sequence = 0
  let unread = Buffer.alloc(0)
  const write = (message: object) => {
    const body = JSON.stringify({ seq: ++sequence, ...message })
    socket.write(`Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`)
  }
  socket.on('error', () => socket.destroy())
  socket.on('data', (chunk) => {
    unread = Buffer.concat([unread, chunk])
    for (;;) {
      const start = unread.indexOf('\r\n\r\n') + 4
      const end = start + Number(/\d+/.exec(unread.toString('ascii', 0, start))?.[0])
      if (start < 4 || !(unread.length >= end)) return
      const message = JSON.parse(unread.toString('utf8', start, end))
      unread = unread.subarray(end)
      if (message.type === 'request')
        write({ type: 'response', request_seq: message.seq, command: message.command, success: true })
      events.emit(
        message.type === 'response' ? `${message.request_seq}` : (message.event ?? message.command),
        message,
      )
    }
  })
  const next = async (name: string) => (await once(events, name))[0]
  async function request(command: string, args = {}) {
    write({ type: 'request', command, arguments: args })
    const response = await next(`${sequence}`)
    if (!response.success) throw new Error(`${command}: ${JSON.stringify(response)}`)
    return response.body
  }
  async function attach(configuration: object) {
    const initialized = next('initialized')
    await request('initialize', {
      adapterID: 'pwa-node',
      linesStartAt1: true,
      columnsStartAt1: true,
      pathFormat: 'path',
      supportsVariablePaging: true,
      supportsStartDebuggingRequest: true,
    })
    await initialized
    await Promise.all([request('attach', configuration), request('configurationDone')])
  }
  return { next, request, attach }
}

/** VS Code's JavaScript debugger, asked what its own window asks. */
export function peerSide(serverPath: string): Side {
  return async (use) => {
    const server = spawn(process.execPath, [serverPath, '0', '127.0.0.1'], {
      stdio: ['ignore', 'pipe', 'inherit'],
    })
    try {
      const port = Number(/:(\d+)\s*$/.exec(String((await once(server.stdout, 'data'))[0]))?.[1])
      return await use(async ({ url, file }) => {
        const parent = await openSession(port)
        const starting = parent.next('startDebugging')
        const attached = parent.attach({
          type: 'pwa-node',
          request: 'attach',
          websocketAddress: url,
          cwd: dirname(file),
          autoAttachChildProcesses: false,
        })
        const { configuration } = (await starting).arguments
        const { next, request, attach } = await openSession(port)
        const firstStop = next('stopped')
        await Promise.all([attached, next('thread'), attach(configuration)])

        let threadId: number
        let frameId: number
        const findFrame = async (stop: Promise<{ body: { threadId: number } }>) => {
          threadId = (await stop).body.threadId
          frameId = (await request('stackTrace', { threadId, startFrame: 0, levels: 1 })).stackFrames[0].id
        }
        const evaluate = (expression: string) =>
          request('evaluate', { expression, frameId, context: 'watch' })
        return {
          whenPaused: () => findFrame(firstStop),
          evaluate,
          async step() {
            await Promise.all([findFrame(next('stopped')), request('next', { threadId })])
            const { scopes } = await request('scopes', { frameId })
            await request('variables', { variablesReference: scopes[0].variablesReference })
          },
          async open() {
            const { variablesReference, indexedVariables } = await evaluate('big')
            const range = indexedVariables ? { filter: 'indexed', start: 0, count: 100 } : {}
            if (variablesReference) await request('variables', { variablesReference, ...range })
          },
        }
      })
    } finally {
      server.kill('SIGKILL')
    }
  }
}
