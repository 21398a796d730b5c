import { expect, it, vi } from 'vitest'
import { Connection } from '../../../main/cdp/connection'

it('leaves Node no reply to write once it has drained, also to a nudge', async () => {
  vi.useFakeTimers()
  const owed = []
  const transport = { delaysReplies: true, send: (text) => owed.push(JSON.parse(text).id), close() {} }
  const connection = new Connection(transport, expect.unreachable)
  const answerNext = async () => {
    transport.onMessage('{"method":"Debugger.resumed"}')
    await vi.advanceTimersByTimeAsync(3)
    transport.onMessage(JSON.stringify({ id: owed.shift(), result: {} }))
    await vi.advanceTimersByTimeAsync(0)
  }

  const asked = connection.send('Debugger.resume')
  await answerNext()
  await asked
  expect(owed).toContain(0)

  const drained = vi.fn()
  void connection.drain().then(drained)
  while (drained.mock.calls.length === 0) await answerNext()
  vi.useRealTimers()
  expect(owed).toEqual([])
})
