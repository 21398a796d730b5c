import { execFile } from 'node:child_process'
import { setTimeout } from 'node:timers/promises'
import { promisify } from 'node:util'
import type { NodeProcess } from '../../shared/contract/targets'
import { WorkbenchError } from '../../shared/failure'
import { type Address, formatAddress } from '../cdp/address'
import { connectionLimits } from '../cdp/limits'
import { nodeBinary } from './node-binary'
import { descendantsOf, listeningPortsOf, type ProcessRow, processTable } from './process-table'

const defaultPort = 9229
const isNode = ({ executable }: ProcessRow): boolean =>
  /(^|[\\/])node(js|-[\d.]+|\.exe)?( \(deleted\))?$/i.test(executable)

/** The port that its flags ask for, if its inspector should open. 0 leaves it to the system. */
function portAskedFor(command: string): number {
  const ports = [...command.matchAll(/--inspect(?:-brk|-wait|-port)?[= ](?:\S*:)?(\d+)(?=\s|$)/g)]
  return Number(ports.at(-1)?.[1] ?? defaultPort)
}

/** Where a process's inspector listens, from its flags and its open sockets. Nothing is sent to any port. */
export async function inspectorOf({ pid, command }: ProcessRow): Promise<Address | undefined> {
  const isFlagged = /--inspect(-brk|-wait)?(=|\s|$)/.test(command)
  const asked = portAskedFor(command)
  const open = await listeningPortsOf(pid)
  // With the flag, the inspector's socket is opened before any of the program's.
  const port =
    open === undefined
      ? isFlagged && asked
      : open.includes(asked)
        ? asked
        : isFlagged && asked === 0 && open[0]
  return port ? { host: 'localhost', port } : undefined
}

/** The user's Node processes, except the workbench's own. `CHEST_PROCESS_ROOT` narrows them to one process's descendants. */
async function candidates(ownPids: number[]): Promise<ProcessRow[]> {
  const table = await processTable()
  const root = Number(process.env.CHEST_PROCESS_ROOT)
  const hidden = new Set([process.pid, process.ppid, ...ownPids])
  return (root ? descendantsOf(root, table) : table).filter((row) => isNode(row) && !hidden.has(row.pid))
}

export async function listNodeProcesses(ownPids: number[]): Promise<NodeProcess[]> {
  const described = (await candidates(ownPids)).map(async (row) => {
    const address = await inspectorOf(row)
    return { pid: row.pid, command: row.command.slice(0, 1000), address: address && formatAddress(address) }
  })
  return Promise.all(described)
}

async function askToOpenInspector(pid: number): Promise<void> {
  if (process.platform === 'win32')
    await promisify(execFile)(nodeBinary(), ['-e', `process._debugProcess(${pid})`])
  else process.kill(pid, 'SIGUSR1')
}

/** The address of a listed process's inspector, which a signal opens if need be. */
export async function openInspectorOf(pid: number, ownPids: number[]): Promise<Address> {
  const row = (await candidates(ownPids)).find((candidate) => candidate.pid === pid)
  if (!row)
    throw new WorkbenchError(
      'NoSuchProcessError',
      `Process ${pid} is not one of your Node processes, or it has ended.`,
    )
  const known = await inspectorOf(row)
  if (known) return known
  if (row.command.includes('--disable-sigusr1')) {
    throw new WorkbenchError(
      'NoInspectorError',
      `Process ${pid} runs with --disable-sigusr1. Start it with --inspect instead.`,
    )
  }

  const before = await listeningPortsOf(pid)
  await askToOpenInspector(pid)
  for (const deadline = Date.now() + connectionLimits.connectTime; Date.now() < deadline; ) {
    await setTimeout(before ? 25 : 500)
    const port = before
      ? (await listeningPortsOf(pid))?.find((open) => !before.includes(open))
      : portAskedFor(row.command)
    if (port) return { host: 'localhost', port }
  }
  throw new WorkbenchError(
    'NoInspectorError',
    `Process ${pid} did not open its inspector. Port ${portAskedFor(row.command)} may be taken by another process, or it may run under the permission model without --allow-inspector.`,
  )
}
