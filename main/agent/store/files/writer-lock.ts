import { readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { setTimeout as delay } from 'node:timers/promises'
import { hasCode, privateFileMode } from './private-files'

const attempts = 4
const unknownStart = '0'

/** On Linux, when a process started, which tells it from a later one with the same id. */
function startOf(pid: number): string | 'ended' {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'latin1').split(') ').at(-1)?.split(' ') ?? []
    return fields[0] === 'Z' ? 'ended' : (fields[19] ?? unknownStart)
  } catch {
    return unknownStart
  }
}

function isAlive(pid: number, start: string): boolean {
  try {
    // Signal 0 only asks.
    process.kill(pid, 0)
  } catch (error) {
    if (!hasCode(error, 'EPERM')) return false
  }
  const current = startOf(pid)
  return current !== 'ended' && (current === start || current === unknownStart || start === unknownStart)
}

/** The id of another live claimant. Claims of dead ones are cleared away. */
function rivalOf(folder: string, prefix: string, own: string): number | undefined {
  for (const file of readdirSync(folder)) {
    const [, pid, start = ''] =
      (file.startsWith(prefix) && /^([1-9]\d*)-(\d+)-\w+$/.exec(file.slice(prefix.length))) || []
    if (!pid || file === own) continue
    if (isAlive(Number(pid), start)) return Number(pid)
    rmSync(join(folder, file), { force: true })
  }
  return undefined
}

export type WriterLock = { state: 'held'; release(): void } | { state: 'taken'; pid: number }

/**
 * Each claimant makes a file of its own and then looks for others, so two can never both win,
 * and a killed writer's lock is free at once. Two that come together both step back, and try again.
 */
export async function lockForWriting(folder: string, name: string): Promise<WriterLock> {
  const { randomBytes } = process.getBuiltinModule('node:crypto')
  const prefix = `${name}.lock-`
  const own = `${prefix}${process.pid}-${startOf(process.pid)}-${randomBytes(4).toString('hex')}`
  const release = () => rmSync(join(folder, own), { force: true })
  for (let attempt = 1; ; attempt++) {
    writeFileSync(join(folder, own), '', { mode: privateFileMode })
    const pid = rivalOf(folder, prefix, own)
    if (pid === undefined) return { state: 'held', release }
    release()
    if (attempt === attempts) return { state: 'taken', pid }
    await delay(5 + Math.random() * 30)
  }
}
