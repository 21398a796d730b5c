import { type ChildProcess, spawn } from 'node:child_process'
import { once } from 'node:events'
import { dirname } from 'node:path'

export interface Program {
  child: ChildProcess
  file: string
  /** `127.0.0.1:port` */
  address: string
  url: string
  /** Standard output and error so far. */
  output(): string
  /** Resolves once the output holds this. */
  printed(text: string | RegExp): Promise<void>
  exited: Promise<{ code: number | null; signal: string | null }>
  kill(): Promise<void>
}

export interface ProgramOptions {
  file: string
  args?: string[]
  /** By default `--inspect`, on a port that the system picks. */
  flag?: '--inspect' | '--inspect-brk' | '--inspect-wait'
  node?: string
  nodeArgs?: string[]
  env?: Record<string, string>
  cwd?: string
  onSpawn?(kill: () => Promise<void>): void
}

/** Starts a real Node process with its inspector open. */
export async function spawnProgram(options: ProgramOptions): Promise<Program> {
  const { file, args = [], flag = '--inspect', node = process.execPath, nodeArgs = [] } = options
  const child = spawn(node, [`${flag}=127.0.0.1:0`, ...nodeArgs, file, ...args], {
    cwd: options.cwd ?? dirname(file),
    env: { ...process.env, NODE_OPTIONS: '', ...options.env },
  })
  const exited = once(child, 'close').then(([code, signal]) => ({ code, signal }))
  const ended = once(child, 'exit')
  const kill = async () => {
    child.kill('SIGKILL')
    await ended
  }
  options.onSpawn?.(kill)

  let output = ''
  const waiting = new Set<() => void>()
  for (const pipe of [child.stdout, child.stderr]) {
    pipe.setEncoding('utf8').on('data', (text) => {
      output += text
      for (const check of waiting) check()
    })
  }
  const printed = (text: string | RegExp) =>
    new Promise<void>((resolve, reject) => {
      const check = () => {
        if (typeof text === 'string' ? !output.includes(text) : !text.test(output)) return
        waiting.delete(check)
        resolve()
      }
      waiting.add(check)
      check()
      exited.then(() => reject(new Error(`The program ended without printing ${text}:\n${output}`)))
    })

  await printed(/ws:\/\/\S+\s/)
  const url = /ws:\/\/\S+/.exec(output)?.[0] ?? ''
  return { child, file, url, address: new URL(url).host, output: () => output, printed, exited, kill }
}
