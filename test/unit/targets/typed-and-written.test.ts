import fc from 'fast-check'
import { expect, it } from 'vitest'
import { isLoopback, parseAddress } from '../../../main/cdp/address'
import { formOf, launchOf } from '../../../renderer/targets/launch-form'
import { OutputLines } from '../../../renderer/targets/output-lines'
import { OutputTail } from '../../../shared/output/tail'

it('tells loopback addresses from others', () => {
  const local = (text: string) => isLoopback(parseAddress(text))
  expect(
    ['9229', '[::1]:1', '127.8.0.1:1', 'ws://0.0.0.0:1/id', 'LOCALHOST:1'].filter((text) => !local(text)),
  ).toEqual([])
  expect(['127.0.0.1.example.test:1', 'localhost.example.test:1', '[2001:db8::1]:1'].filter(local)).toEqual(
    [],
  )
})

it('reads back any arguments and environment that it shows in the launch form', () => {
  const env = fc.dictionary(fc.stringMatching(/^[A-Z_]{1,8}$/), fc.string(), { noNullPrototype: true })
  const launches = fc.record({
    kind: fc.constant('npm' as const),
    program: fc.constant('dev'),
    cwd: fc.constant('/app'),
    args: fc.array(fc.string()),
    env,
  })
  fc.assert(
    fc.property(launches, (launch) => void expect(launchOf(formOf(launch))).toEqual(launch)),
    { seed: 7, numRuns: 500 },
  )
})

it('names what is wrong in a launch form', () => {
  const form = formOf({ kind: 'script', program: 'a.js' })
  expect(() => launchOf({ ...form, args: '--name "open' })).toThrow('quote that is not closed')
  expect(() => launchOf({ ...form, env: 'A=1\nB' })).toThrow('Line 2')
})

it('keeps exactly the end of any output', () => {
  const chunks = fc.array(
    fc.record({
      stream: fc.constantFrom('stdout' as const, 'stderr' as const),
      text: fc.string({ maxLength: 90 }),
    }),
  )
  fc.assert(
    fc.property(chunks, (written) => {
      const tail = new OutputTail(40)
      for (const { stream, text } of written) tail.add(stream, text)
      const kept = tail.read().filter(({ stream }) => stream !== 'workbench')
      expect(kept.map(({ text }) => text).join('')).toBe(
        written
          .map(({ text }) => text)
          .join('')
          .slice(-40),
      )
    }),
    { seed: 8 },
  )
})

it('joins the parts of a line, and drops terminal colours', () => {
  const lines = new OutputLines()
  for (const text of ['\u001b[31mre', 'd\u001b[0m\r\n\nnext']) lines.add({ stream: 'stdout', text })
  lines.add({ stream: 'stderr', text: 'oops\n' })
  expect(lines.rows.map(({ text }) => text)).toEqual(['red', '', 'next', 'oops'])
})
