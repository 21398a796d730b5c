import { fork } from 'node:child_process'
import { once } from 'node:events'
import { connect } from 'node:net'
import { setTimeout } from 'node:timers/promises'
import type { Workbench } from '../../main/workbench'
import { type BenchOptions, type Figure, fixture, median, withWorkbench } from './measure'

const warmUpTime = 2000
const loadTime = 500
const loadsPerPair = 12
const idleTime = 5000

async function startServer() {
  const child = fork(fixture('server.cjs'), {
    execArgv: ['--inspect=127.0.0.1:0'],
    stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
  })
  const [port] = await once(child, 'message')
  async function ask() {
    child.send('facts')
    const [{ url, cpu }] = await once(child, 'message')
    return { url, cpuTime: (cpu.user + cpu.system) / 1000 }
  }
  return { port, ask, stop: () => child.kill('SIGKILL') }
}

/** Requests answered in a fixed time. They are pipelined, so that the server is the one that is busy. */
async function load(port: number, time: number): Promise<number> {
  const batch = Array.from(
    { length: 50 },
    (_, at) => `GET /item/${at % 20} HTTP/1.1\r\nHost: localhost\r\n\r\n`,
  ).join('')
  const socket = connect({ port, host: '127.0.0.1', noDelay: true })
  const end = performance.now() + time
  let answered = 0
  let sent = 100
  socket.write(batch + batch)
  for await (const chunk of socket) {
    for (let at = chunk.indexOf('}'); at >= 0; at = chunk.indexOf('}', at + 1)) answered++
    if (performance.now() > end) break
    for (; sent - answered <= 50; sent += 50) socket.write(batch)
  }
  return answered
}

async function openInspectors({ run }: Workbench, address: string): Promise<string> {
  const { id: target } = await run('targets.attach', { address })
  for (const name of ['stats', 'recent', 'byPath', 'config', 'cart']) {
    const ref = await run('playground.evaluate', {
      context: { target },
      code: `state.${name}`,
      owner: 'result:bench',
    })
    const { id } = await run('inspector.open', { ref })
    await run('inspector.watch', { id, watch: 2, query: { kind: 'summary', handle: ref.handle } })
    await run('inspector.watch', {
      id,
      watch: 1,
      query: { kind: 'rows', ranges: [{ handle: ref.handle, offset: 0, count: 30 }] },
    })
  }
  return target
}

type Server = Awaited<ReturnType<typeof startServer>>

function withWatchedServer<Result>(
  use: (server: Server, workbench: Workbench, target: string) => Promise<Result>,
): Promise<Result> {
  return withWorkbench(async (workbench) => {
    const server = await startServer()
    try {
      return await use(server, workbench, await openInspectors(workbench, (await server.ask()).url))
    } finally {
      server.stop()
    }
  })
}

/** Short loads in turn, since the machine's speed drifts by more than the difference that is looked for. */
async function throughputRatios(watched: Server): Promise<number[]> {
  const alone = await startServer()
  try {
    const ratioOver = async (time: number) =>
      (await load(watched.port, time)) / (await load(alone.port, time))
    await ratioOver(warmUpTime)
    const ratios: number[] = []
    while (ratios.length < loadsPerPair) ratios.push(await ratioOver(loadTime))
    return ratios
  } finally {
    alone.stop()
  }
}

async function idleCosts(server: Server, workbench: Workbench, target: string) {
  const { traffic } = workbench.targets.get(target).connection
  const idle = async () => {
    await setTimeout(1000)
    const [before, bytes] = [await server.ask(), traffic.bytesIn + traffic.bytesOut]
    await setTimeout(idleTime)
    const cpu = ((await server.ask()).cpuTime - before.cpuTime) / idleTime
    return { cpu, bytes: traffic.bytesIn + traffic.bytesOut - bytes }
  }
  await load(server.port, warmUpTime)
  const looking = await idle()
  for (const { id } of await workbench.run('inspector.list', {}))
    await workbench.run('inspector.close', { id })
  return { looking, bare: await idle() }
}

export async function measureServerLoad({ rounds }: BenchOptions): Promise<Figure[]> {
  const ratios: number[] = []
  // Fresh servers each round, so that no one process's luck with the optimiser decides.
  for (let round = 0; round < rounds; round++) ratios.push(...(await withWatchedServer(throughputRatios)))
  const share = median(ratios)
  const { looking, bare } = await withWatchedServer(idleCosts)
  const describe = ({ cpu, bytes }: typeof bare) => `${bytes} bytes, ${(cpu * 100).toFixed(2)}% of a core`
  return [
    {
      work: 'a busy HTTP server that logs each request, with 5 live inspectors',
      measured: `**${(share * 100).toFixed(0)}%** of its throughput with no client`,
      goal: 'at least 95%',
      met: share >= 0.95,
    },
    {
      work: `idle and attached, for ${idleTime / 1000} s`,
      measured: `**${describe(bare)}**; with 5 live inspectors ${describe(looking)}`,
      goal: 'no traffic, no measurable CPU',
      met: bare.bytes === 0 && bare.cpu < 0.001,
    },
  ]
}
