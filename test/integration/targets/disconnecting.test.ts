import { expect, it } from 'vitest'
import { parseAddress } from '../../../main/cdp/address'
import { Connection } from '../../../main/cdp/connection'
import { dial } from '../../../main/cdp/dial'
import { nodeBinary, nodeMajors } from '../../support/node-versions'
import { startProgram } from '../../support/workbench'

it.each(nodeMajors)('Node %s survives disconnections in the middle of its messages', async (major) => {
  const source = `
    setImmediate(function chatter() {
      require('node:inspector').console.debug('busy')
      require('node:inspector').console.clear()
      setImmediate(chatter)
    })
    process.stdin.on('data', () => console.log('alive'))`
  const program = await startProgram({ source, node: nodeBinary(major) })
  for (let round = 0; round < 100; round++) {
    const connection = new Connection((await dial(parseAddress(program.url))).transport, expect.unreachable)
    const chatter = new Promise((resolve) => connection.on('Runtime.consoleAPICalled', resolve))
    await Promise.all([connection.send('Runtime.enable'), chatter])
    await connection.disconnect('Done.')
  }
  program.child.stdin.write('?')
  await program.printed('alive')
  expect(program.child.signalCode).toBe(null)
})
