import { isIPv4 } from 'node:net'
import { WorkbenchError } from '../../shared/failure'

export interface Address {
  /** Without the brackets of an IPv6 address. */
  host: string
  port: number
  /** The session's path, when the address was a full `ws://` URL. */
  path?: string
}

export function parseAddress(text: string): Address {
  const trimmed = text.trim()
  const withHost = /^:?\d+$/.test(trimmed) ? `localhost:${trimmed.replace(':', '')}` : trimmed
  const parts = /^(?:(ws|http):\/\/)?(?:\[([\da-f:.]+)\]|([\w.-]+)):(\d+)(\/\S*)?$/i.exec(withHost)
  if (!parts) {
    throw addressError(
      `"${trimmed}" is not an address. Give a port (9229), host:port, or the ws:// URL that Node prints.`,
    )
  }
  const [, scheme, ipv6, name, portText, path] = parts
  const port = Number(portText)
  if (port < 1 || port > 65535) throw addressError(`${portText} is not a port. Ports go from 1 to 65535.`)
  const isSession = scheme?.toLowerCase() === 'ws' && path !== undefined && path.length > 1
  return { host: (ipv6 ?? name ?? '').toLowerCase(), port, ...(isSession && { path }) }
}

export function formatAddress({ host, port }: Address): string {
  return host.includes(':') ? `[${host}]:${port}` : `${host}:${port}`
}

export function isLoopback({ host }: Address): boolean {
  // Node prints 0.0.0.0 or :: when it listens everywhere; connecting there stays on this machine.
  return ['localhost', '::1', '0.0.0.0', '::'].includes(host) || (isIPv4(host) && host.startsWith('127.'))
}

/** `localhost` may resolve to one family while the inspector listens on the other, so both are tried. */
export function candidatesOf(address: Address): Address[] {
  return address.host === 'localhost' ? ['127.0.0.1', '::1'].map((host) => ({ ...address, host })) : [address]
}

function addressError(message: string): WorkbenchError {
  return new WorkbenchError('AddressError', message)
}
