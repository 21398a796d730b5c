import { basename } from 'node:path'
import { Connection } from '../cdp/connection'
import { workerTransport } from '../cdp/worker-transport'
import type { Target } from './target'
import type { Targets } from './targets'

/** Node runs module loader hooks on a thread of its own, which is no part of the program. */
function isNodesOwn(url: string, title: string): boolean {
  return /^(node:)?internal\//.test(url) || (/WorkerThread$|internal\/modules\/esm/.test(title) && url === '')
}

/** Makes each worker thread of a process a target. The process reports its workers' workers too. */
export async function followWorkers(process: Target, targets: Targets): Promise<void> {
  if (process.seed.origin === 'worker') return
  const { connection } = process
  connection.on(
    'NodeWorker.attachedToWorker',
    async ({ sessionId, workerInfo: { workerId, url, title } }) => {
      const transport = workerTransport(connection, sessionId, process.fault)
      if (isNodesOwn(url, title) || process.endedBy) {
        const session = new Connection(transport, process.fault)
        await session.send('Runtime.runIfWaitingForDebugger').finally(() => session.close())
        return
      }
      const name = url.startsWith('file:') ? basename(decodeURIComponent(url)) : 'worker'
      await targets.connect(transport, {
        origin: 'worker',
        title: `${name.slice(0, 100)} (thread ${workerId})`,
        program: `${process.info.program} > ${url.slice(0, 1000)}`,
        address: process.seed.address,
        parent: process,
        output: process.output,
      })
    },
  )
  await connection.send('NodeWorker.enable', { waitForDebuggerOnStart: true })
}
