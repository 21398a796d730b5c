import { once } from 'node:events'
import { readdirSync } from 'node:fs'
import { createServer, type RequestListener } from 'node:http'
import type { AddressInfo } from 'node:net'
import { join } from 'node:path'
import { pathToFileURL } from 'node:url'
import { expect, it, onTestFinished } from 'vitest'
import type WebSocket from 'ws'
import { connectionLimits } from '../../../main/cdp/limits'
import { startRelay } from '../../support/relay'
import { seededChoices } from '../../support/seeded'
import { tour, tourProgram } from '../../support/tour'
import { startProgram, startWorkbench, tempFolder } from '../../support/workbench'

async function serve(listener: RequestListener): Promise<string> {
  const server = createServer(listener)
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => {
    server.closeAllConnections()
    server.close()
  })
  return `127.0.0.1:${(server.address() as AddressInfo).port}`
}

async function relayed(onMessage: (text: string, near: WebSocket) => void) {
  const program = await startProgram({ source: tourProgram })
  await program.printed('up')
  return { program, address: await startRelay(program.url, onMessage) }
}

it.each([
  ['text that is not JSON', (near: WebSocket) => near.send('{"id":'), 'not the inspector protocol'],
  ['JSON that is not a message', (near: WebSocket) => near.send('null'), 'not the inspector protocol'],
  [
    'a message past the limit',
    (near: WebSocket) => near.send(Buffer.alloc(connectionLimits.messageSize + 1)),
    'Max payload size',
  ],
])('drops a target that sends %s', async (_what, send, reason) => {
  let sent = false
  const { address } = await relayed((_text, near) => {
    if (!sent) send(near)
    sent = true
  })
  const { run } = await startWorkbench()
  await expect(run('targets.attach', { address })).rejects.toThrow(reason)
})

it('refuses a list of targets that never ends', async () => {
  const address = await serve((_request, response) => {
    const more = () => response.write(' '.repeat(65_536), (error) => error || more())
    more()
  })
  await expect((await startWorkbench()).run('targets.attach', { address })).rejects.toThrow(
    'not a Node inspector',
  )
})

it('takes replies in any order, twice, or with ids that it never sent', async () => {
  const { below } = seededChoices(4)
  const { address } = await relayed((text, near) => {
    if (!text.startsWith('{"id"')) return near.send(text)
    near.send('{"id":999999,"result":{}}')
    setTimeout(() => [near.send(text), near.send(text)], below(6))
  })
  const workbench = await startWorkbench()
  await tour(workbench, address)
  expect(await workbench.problems()).toEqual([])
})

it('stays up whatever the parts of replies and events are replaced with', { timeout: 600_000 }, async () => {
  const { below, among } = seededChoices(5)
  const junk = [
    null,
    -1,
    1e308,
    '',
    '<img src=x onerror=alert(1)>',
    [],
    {},
    [[]],
    true,
    'x'.repeat(100_000),
    { __proto__: null, length: 1e9 },
  ]
  function spoil(value: unknown): unknown {
    if (typeof value === 'string' && /^[[{]/.test(value) && below(4) > 0)
      return JSON.stringify(spoil(JSON.parse(value)))
    const keys = typeof value === 'object' && value !== null ? Object.keys(value) : []
    if (keys.length === 0 || below(6) === 0) return among(junk)
    const key = among(keys)
    return Object.assign(value as object, { [key]: spoil((value as Record<string, unknown>)[key]) })
  }
  const workbench = await startWorkbench()
  const scratch = await workbench.scratch()
  await scratch.evaluate("Chest.put('kept', 1)")
  let spoiled = 0
  for (let round = 0; round < Number(process.env.CHEST_FAULT_ROUNDS ?? 12); round++) {
    let skipped = below(40)
    const { promise: quiet, resolve } = withResolvers()
    let timer: NodeJS.Timeout | undefined
    const { program, address } = await relayed((text, near) => {
      const message = JSON.parse(text)
      if (message.id === 0) return
      const part = message.method ? 'params' : 'result'
      if (message.method !== 'Debugger.scriptParsed' && skipped-- <= 0 && below(3) === 0) {
        message[part] = spoil(message[part])
        spoiled++
      }
      near.send(JSON.stringify(message))
      // A spoiled pause may leave the tour waiting for one, rightly. The end of the target must end that wait.
      clearTimeout(timer)
      timer = setTimeout(resolve, 300)
    })
    const touring = Promise.allSettled([tour(workbench, address)])
    await Promise.race([touring, quiet])
    await program.kill()
    await touring
  }
  expect(spoiled).toBeGreaterThan(5)
  expect(await scratch.text("Chest.at('kept')")).toBe('1')
})

function withResolvers() {
  let resolve = () => {}
  const promise = new Promise<void>((settle) => {
    resolve = settle
  })
  return { promise, resolve }
}

it('fetches nothing, writes nothing, and shows no other file, wherever a target points', async () => {
  const requests: string[] = []
  const elsewhere = await serve((request, response) => {
    requests.push(request.url ?? '')
    response.end('{}')
  })
  const folder = tempFolder({ 'private.txt': 'TOP SECRET' })
  const secret = pathToFileURL(join(folder, 'private.txt')).href
  const inline = (sources: string[]) =>
    `data:application/json;base64,${btoa(JSON.stringify({ version: 3, sources, names: [], mappings: 'AAAA' }))}`
  const pointers = [
    ['a.js', `http://${elsewhere}/a.js.map`],
    [`http://${elsewhere}/b.js`, 'b.js.map'],
    ['c.js', secret],
    ['d.js', inline([secret])],
    ['e.js', inline([`http://${elsewhere}/e.ts`])],
    [secret, ''],
  ]
  const scripts = pointers.map(([url, map]) => `debugger\n//# sourceURL=${url}\n//# sourceMappingURL=${map}`)
  const program = await startProgram({
    source: `process.stdin.on('data', () => { for (const code of ${JSON.stringify(scripts)}) eval(code) })`,
  })
  // The list also names another server, which must not be dialled.
  const list = await serve((_request, response) =>
    response.end(JSON.stringify([{ webSocketDebuggerUrl: `ws://${elsewhere}/session` }])),
  )

  const workbench = await startWorkbench()
  await expect(workbench.attach({ address: list })).rejects.toThrow('no inspector session')
  const target = await workbench.attach(program)
  program.child.stdin?.write('go')
  for (const pointer of pointers) {
    const { frames } = await target.whenPaused()
    const [source] = await Promise.allSettled([
      workbench.run('debugger.source', { target: target.id, file: frames[0]?.file ?? '' }),
    ])
    expect(
      JSON.stringify([source, await target.output(), await workbench.problems()]),
      pointer.join(),
    ).not.toContain('TOP SECRET')
    await target.resume()
  }
  expect([requests, readdirSync(folder)]).toEqual([[], ['private.txt']])
})
