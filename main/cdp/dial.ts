import { get } from 'node:http'
import WebSocket from 'ws'
import { z } from 'zod'
import { messageOf, WorkbenchError } from '../../shared/failure'
import { type Address, candidatesOf, formatAddress } from './address'
import { connectionLimits } from './limits'
import type { Transport } from './protocol'

const listSchema = z.array(z.object({ webSocketDebuggerUrl: z.url(), url: z.string().optional() })).min(1)

export interface Dialled {
  transport: Transport
  /** The address that answered, with its session's path. */
  address: Required<Address>
  /** The script that its list names. */
  script?: string
}

interface Listed {
  path: string
  script?: string
}

/** Opens a session with the inspector at an address, or says in plain words why it cannot. */
export function dial(address: Address): Promise<Dialled> {
  return atFirstCandidate(address, async (candidate) => {
    const { path, script } = candidate.path
      ? { path: candidate.path, script: undefined }
      : await readList(candidate)
    const session = { ...candidate, path }
    return { transport: await openSocket(session), address: session, script }
  })
}

/** What the inspector at an address says of itself. */
export function listedAt(address: Address): Promise<Listed> {
  return atFirstCandidate(address, readList)
}

async function atFirstCandidate<Result>(
  address: Address,
  attempt: (candidate: Address) => Promise<Result>,
): Promise<Result> {
  for (const candidate of candidatesOf(address)) {
    try {
      return await attempt(candidate)
    } catch (error) {
      if (!isNobodyThere(error)) throw explained(error, formatAddress(candidate))
    }
  }
  throw new WorkbenchError(
    'NothingListensError',
    `Nothing listens on ${formatAddress(address)}. Start the program with node --inspect=${address.port}, then attach again.`,
  )
}

/** Only the path of the listed URL is used, so that a forwarded port works and no list can send us elsewhere. */
function readList(address: Address): Promise<Listed> {
  const { host, port } = address
  const signal = AbortSignal.timeout(connectionLimits.connectTime)
  // The inspector refuses any Host but localhost or an IP address.
  const headers = { Host: `localhost:${port}` }
  return new Promise((resolve, reject) => {
    const request = get({ host, port, path: '/json/list', headers, signal, agent: false }, (response) => {
      let body = ''
      response.setEncoding('utf8').on('error', reject)
      response.on('data', (chunk: string) => {
        body += chunk
        if (body.length > connectionLimits.listSize) request.destroy(notAnInspector(address))
      })
      response.on('end', () => {
        try {
          const [first] = listSchema.parse(JSON.parse(body))
          resolve({ path: new URL(first?.webSocketDebuggerUrl ?? '').pathname, script: first?.url })
        } catch {
          reject(notAnInspector(address))
        }
      })
    })
    request.on('error', reject)
  })
}

function openSocket(address: Required<Address>): Promise<Transport> {
  const socket = new WebSocket(`ws://${formatAddress(address)}${address.path}`, {
    perMessageDeflate: false,
    maxPayload: connectionLimits.messageSize,
    handshakeTimeout: connectionLimits.connectTime,
    headers: { Host: `localhost:${address.port}` },
  })
  const transport: Transport = {
    delaysReplies: true,
    send: (message) => socket.send(message),
    close: () => closeByHandshake(socket),
  }
  socket.on('message', (data) => transport.onMessage?.(data.toString()))
  socket.on('close', () => transport.onClose?.('The connection to it closed.'))
  return new Promise((resolve, reject) => {
    socket.on('open', () => resolve(transport))
    socket.on('error', (error) => {
      reject(error)
      transport.onClose?.(`The connection to it failed: ${error.message}.`)
    })
  })
}

/**
 * Node crashes if it finds the socket ended in the same turn of its loop in which it has a message to write.
 * A close frame has it end the socket itself, later in the turn, when no write can follow.
 */
function closeByHandshake(socket: WebSocket): Promise<void> {
  if (socket.readyState === socket.CLOSED) return Promise.resolve()
  const timer = setTimeout(() => socket.terminate(), connectionLimits.closeTime)
  socket.close()
  return new Promise((resolve) => {
    socket.once('close', () => {
      clearTimeout(timer)
      resolve()
    })
  })
}

function notAnInspector(address: Address): WorkbenchError {
  return new WorkbenchError(
    'NotAnInspectorError',
    `${formatAddress(address)} answers HTTP, but is not a Node inspector. Use the port or the ws:// URL of Node's "Debugger listening on" line, not the program's own port.`,
  )
}

function codeOf(error: unknown): string {
  return (error as NodeJS.ErrnoException).code ?? ''
}

function isNobodyThere(error: unknown): boolean {
  return ['ECONNREFUSED', 'EADDRNOTAVAIL', 'EAFNOSUPPORT', 'ENETUNREACH'].includes(codeOf(error))
}

function explained(error: unknown, place: string): WorkbenchError {
  if (error instanceof WorkbenchError) return error
  const cause = messageOf(error)
  if (codeOf(error) === 'ABORT_ERR' || cause.includes('timed out')) {
    const seconds = connectionLimits.connectTime / 1000
    return new WorkbenchError(
      'NoAnswerError',
      `${place} did not answer within ${seconds} s. The program may be stopped, or the port may belong to something else.`,
    )
  }
  if (['ENOTFOUND', 'EAI_AGAIN'].includes(codeOf(error))) {
    return new WorkbenchError('AddressError', `The host of ${place} was not found. Check its spelling.`)
  }
  if (cause.startsWith('Unexpected server response')) {
    return new WorkbenchError(
      'NotAnInspectorError',
      `${place} has no inspector session at that URL. The URL changes with every run: attach by port, or copy the new one.`,
    )
  }
  return new WorkbenchError(
    'NotAnInspectorError',
    `${place} does not speak the inspector protocol (${cause}).`,
  )
}
