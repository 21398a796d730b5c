import { execFile } from 'node:child_process'
import { setTimeout } from 'node:timers/promises'
import { targetLimits } from './limits'
import { descendantsOf, processTable } from './process-table'

/** Whether the signal reached anything. A negative id is a process group. */
function signal(pid: number, name: NodeJS.Signals | 0): boolean {
  try {
    return process.kill(pid, name)
  } catch (error) {
    if (['ESRCH', 'EPERM'].includes((error as NodeJS.ErrnoException).code ?? '')) return false
    throw error
  }
}

/** The processes of one launch, noted while their parents still link them together. */
export class ProcessTree {
  private constructor(
    private readonly leader: number,
    private readonly members: Set<number>,
  ) {}

  /** `known` are live processes of the launch, which may have left both the tree and the leader's group. */
  static async of(leader: number, leaderLives: boolean, known: number[]): Promise<ProcessTree> {
    const table = await processTable()
    // Only what this user's process table holds: a target that gave a wrong id must not get another process signalled.
    const living = known.filter((pid) => pid !== process.pid && table.some((row) => row.pid === pid))
    const roots = leaderLives ? [leader, ...living] : living
    return new ProcessTree(
      leader,
      new Set(roots.flatMap((root) => [root, ...descendantsOf(root, table).map(({ pid }) => pid)])),
    )
  }

  askToEnd(): void {
    this.#signalAll('SIGTERM')
  }

  /** Kills what has not ended in time. */
  async whenEnded(): Promise<void> {
    for (const last of [false, true]) {
      for (const deadline = Date.now() + targetLimits.stopTime; Date.now() < deadline; await setTimeout(20)) {
        const living = new Set((await processTable()).map(({ pid }) => pid))
        for (const pid of this.members) if (!living.has(pid)) this.members.delete(pid)
        if (this.members.size === 0) break
      }
      if (!last) this.#signalAll('SIGKILL')
    }
  }

  #signalAll(name: NodeJS.Signals): void {
    if (process.platform === 'win32') {
      for (const pid of this.members)
        execFile('taskkill', ['/pid', `${pid}`, '/t', '/f'], { windowsHide: true })
      return
    }
    for (const pid of [-this.leader, ...this.members]) signal(pid, name)
  }
}
