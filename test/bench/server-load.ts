import { fork } from 'node:child_process'
import { once } from 'node:events'
import { connect } from 'node:net'
import { setTimeout } from 'node:timers/promises'
import type { Workbench } from '../../main/workbench'
import { type BenchOptions, type Figure, fixture, median, withWorkbench } from './measure'

const loadTime = 2000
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
async function load(port: number): Promise<number> {
  const batch = Array.from(
    { length: 50 },
    (_, at) => `GET /item/${at % 20} HTTP/1.1\r\nHost: localhost\r\n\r\n`,
  ).join('')
  const socket = connect({ port, host: '127.0.0.1', noDelay: true })
  const end = performance.now() + loadTime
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

export function measureServerLoad({ rounds }: BenchOptions): Promise<Figure[]> {
  return withWorkbench(async (workbench) => {
    const [alone, watched] = [await startServer(), await startServer()]
    try {
      const target = await openInspectors(workbench, (await watched.ask()).url)
      const ratios: number[] = []
      for (let round = -1; round < rounds * 2; round++) {
        const ratio = (await load(watched.port)) / (await load(alone.port))
        if (round >= 0) ratios.push(ratio)
      }
      const share = median(ratios)

      const { traffic } = workbench.targets.get(target).connection
      const idle = async () => {
        await setTimeout(1000)
        const [before, bytes] = [await watched.ask(), traffic.bytesIn + traffic.bytesOut]
        await setTimeout(idleTime)
        const cpu = ((await watched.ask()).cpuTime - before.cpuTime) / idleTime
        return { cpu, bytes: traffic.bytesIn + traffic.bytesOut - bytes }
      }
      const looking = await idle()
      for (const { id } of await workbench.run('inspector.list', {}))
        await workbench.run('inspector.close', { id })
      const bare = await idle()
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
    } finally {
      alone.stop()
      watched.stop()
    }
  })
}
