import { execFile } from 'node:child_process'
import { readdir, readFile, readlink, stat } from 'node:fs/promises'
import { promisify } from 'node:util'
import { z } from 'zod'

export interface ProcessRow {
  pid: number
  parentPid: number
  executable: string
  command: string
}

const execute = promisify(execFile)

/** A process may end, or be closed to us, between any two reads. It is then left out. */
async function whatCanBeRead<Item>(readings: Promise<Item>[]): Promise<Item[]> {
  return (await Promise.allSettled(readings)).flatMap((reading) =>
    reading.status === 'fulfilled' ? [reading.value] : [],
  )
}

async function linuxRow(pid: number): Promise<ProcessRow[]> {
  const folder = `/proc/${pid}`
  if ((await stat(folder)).uid !== process.getuid?.()) return []
  const [status, commandLine, executable] = await Promise.all([
    readFile(`${folder}/stat`, 'utf8'),
    readFile(`${folder}/cmdline`, 'utf8'),
    readlink(`${folder}/exe`),
  ])
  const parentPid = Number(status.slice(status.lastIndexOf(')') + 2).split(' ')[1])
  return [{ pid, parentPid, executable, command: commandLine.replaceAll('\0', ' ').trim() }]
}

async function linuxTable(): Promise<ProcessRow[]> {
  const pids = (await readdir('/proc')).map(Number).filter(Number.isInteger)
  return (await whatCanBeRead(pids.map(linuxRow))).flat()
}

async function psTable(): Promise<ProcessRow[]> {
  const list = async (columns: string): Promise<string> =>
    (await execute('ps', ['-xww', '-o', columns], { maxBuffer: 64 * 1024 * 1024 })).stdout
  const executables = new Map(
    [...(await list('pid=,comm=')).matchAll(/^\s*(\d+) (.*)$/gm)].map(([, pid, path]) => [pid, path]),
  )
  return [...(await list('pid=,ppid=,command=')).matchAll(/^\s*(\d+)\s+(\d+) (.*)$/gm)].map(
    ([, pid, parentPid, command]) => ({
      pid: Number(pid),
      parentPid: Number(parentPid),
      executable: executables.get(pid) ?? '',
      command: command ?? '',
    }),
  )
}

const windowsRows = z.array(
  z.object({
    ProcessId: z.number(),
    ParentProcessId: z.number(),
    Name: z.string(),
    CommandLine: z.string().nullable(),
  }),
)

async function windowsTable(): Promise<ProcessRow[]> {
  const query =
    'Get-CimInstance Win32_Process | Select-Object ProcessId,ParentProcessId,Name,CommandLine | ConvertTo-Json'
  const { stdout } = await execute('powershell', ['-NoProfile', '-Command', query], {
    maxBuffer: 64 * 1024 * 1024,
    windowsHide: true,
  })
  // Windows hides the command lines of other users' processes.
  return windowsRows
    .parse(JSON.parse(stdout))
    .flatMap(({ ProcessId, ParentProcessId, Name, CommandLine }) =>
      CommandLine === null
        ? []
        : [{ pid: ProcessId, parentPid: ParentProcessId, executable: Name, command: CommandLine }],
    )
}

/** This user's processes. */
export function processTable(): Promise<ProcessRow[]> {
  return process.platform === 'linux'
    ? linuxTable()
    : process.platform === 'win32'
      ? windowsTable()
      : psTable()
}

export function descendantsOf(root: number, table: ProcessRow[]): ProcessRow[] {
  const found = new Set(table.filter(({ parentPid }) => parentPid === root))
  for (const { pid } of found) for (const row of table) if (row.parentPid === pid) found.add(row)
  return [...found]
}

/** The TCP ports that a process listens on, in the order in which it opened them. `undefined` where we cannot tell. */
export async function listeningPortsOf(pid: number): Promise<number[] | undefined> {
  if (process.platform !== 'linux') return undefined
  const descriptors = (await whatCanBeRead([readdir(`/proc/${pid}/fd`)]))
    .flat()
    .sort((a, b) => Number(a) - Number(b))
  const links = await whatCanBeRead(
    descriptors.map((descriptor) => readlink(`/proc/${pid}/fd/${descriptor}`)),
  )
  const tables = await whatCanBeRead(
    ['tcp', 'tcp6'].map((name) => readFile(`/proc/${pid}/net/${name}`, 'utf8')),
  )
  const portBySocket = new Map<string, number>()
  for (const line of tables.join('\n').split('\n')) {
    const [, local = '', , state, , , , , , inode] = line.trim().split(/\s+/)
    if (state === '0A') portBySocket.set(`socket:[${inode}]`, Number.parseInt(local.split(':')[1] ?? '', 16))
  }
  return links.flatMap((link) => portBySocket.get(link) ?? [])
}
