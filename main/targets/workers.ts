import { basename } from 'node:path'
import { Connection } from '../cdp/connection'
import { workerTransport } from '../cdp/worker-transport'
import type { Target } from './target'
import type { Targets } from './targets'

/** Node's thread for module loader hooks, and the one in which esbuild compiles for tsx, are no part of the program. */
function isToolThread(url: string): boolean {
  return /^(node:)?internal\/|\/node_modules\/esbuild\//.test(url)
}

/** Makes each worker thread of a process a target. The process reports its workers' workers too. */
export async function followWorkers(process: Target, targets: Targets): Promise<void> {
  if (process.seed.origin === 'worker') return
  const { connection } = process
  connection.on('NodeWorker.attachedToWorker', async ({ sessionId, workerInfo: { workerId, url } }) => {
    const transport = workerTransport(connection, sessionId, process.fault)
    if (isToolThread(url) || process.endedBy) {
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
  })
  await connection.send('NodeWorker.enable', { waitForDebuggerOnStart: true })
}
