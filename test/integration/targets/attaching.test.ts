import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { createServer as createHttpServer } from 'node:http'
import { type AddressInfo, connect, createServer, type Server } from 'node:net'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { nodeBinary, nodeMajors } from '../../support/node-versions'
import { startProgram, startWorkbench, stayAlive } from '../../support/workbench'

async function listen(server: Server): Promise<number> {
  server.on('connection', (socket) => onTestFinished(() => void socket.destroy()))
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close())
  return (server.address() as AddressInfo).port
}

describe('an address', () => {
  it('may be a port, host:port or a URL, and all name one target', async () => {
    const program = await startProgram({ source: stayAlive })
    const { run } = await startWorkbench()
    const port = program.address.split(':')[1] ?? ''
    const forms = [
      port,
      ` :${port} `,
      `localhost:${port}`,
      program.address,
      `http://${program.address}/`,
      program.url,
    ]
    const attached = await Promise.all(forms.map((address) => run('targets.attach', { address })))
    expect(new Set(attached.map(({ id }) => id)).size).toBe(1)
    expect(attached[0]).toMatchObject({
      pid: program.child.pid,
      entry: program.file,
      origin: 'attached',
      controlled: false,
    })
    expect(await run('targets.recent', {})).toEqual([{ kind: 'attach', address: program.address }])
  })

  it('reaches a target through a forwarded port', async () => {
    const program = await startProgram({ source: stayAlive })
    const forwarder = createServer((near) => {
      const far = connect(Number(program.address.split(':')[1]), '127.0.0.1')
      near.on('error', () => far.destroy()).pipe(far)
      far.on('error', () => near.destroy()).pipe(near)
    })
    const target = await (await startWorkbench()).attach({ address: `${await listen(forwarder)}` })
    expect(await target.text('process.pid')).toBe(`${program.child.pid}`)
  })

  it('gets a message of its own for each way of being wrong', async () => {
    const { run } = await startWorkbench()
    const attach = (address: string | number) => run('targets.attach', { address: `${address}` })
    const silent = attach(await listen(createServer())).catch((error) => error.message)
    const freed = createServer()
    const freedPort = await listen(freed)
    await once(freed.close(), 'close')
    await expect(attach(`127.0.0.1:${freedPort}`)).rejects.toThrow('Nothing listens')
    await expect(
      attach(await listen(createHttpServer((_, response) => response.end('<html>')))),
    ).rejects.toThrow('answers HTTP, but is not')
    await expect(attach(await listen(createServer((socket) => socket.end('+OK\r\n'))))).rejects.toThrow(
      'does not speak',
    )
    await expect(attach('my server')).rejects.toThrow('is not an address')
    await expect(attach(70000)).rejects.toThrow('is not a port')
    // Refused before anything is sent.
    await expect(attach('debug.invalid:9229')).rejects.toMatchObject({ name: 'RemoteAddressError' })
    const program = await startProgram({ source: stayAlive })
    await expect(attach(`ws://${program.address}/stale`)).rejects.toThrow('changes with every run')
    expect(await silent).toContain('did not answer within')
    expect(await run('targets.list', {})).toEqual([])
  })
})

describe.each(nodeMajors)('an attached program on Node %i', (major) => {
  const node = nodeBinary(major)

  it('takes the agent while Node is still starting', async () => {
    const workbench = await startWorkbench()
    for (let run = 0; run < 8; run++) {
      const program = await startProgram({ source: `${stayAlive}console.log('up')`, node })
      const target = await workbench.attach(program)
      await program.printed('up')
      expect(await target.text('process.pid')).toBe(`${program.child.pid}`)
    }
  })

  it('takes the agent without `process.getBuiltinModule`, which came with Node 20.16', async () => {
    const source = `delete process.getBuiltinModule; ${stayAlive}console.log('up')`
    const program = await startProgram({ source, node })
    await program.printed('up')
    const target = await (await startWorkbench()).attach(program)
    expect(await target.text("Chest.put('path', require('node:path')); Chest.at('path').sep")).toBe("'/'")
  })

  it('starts when it waits for a debugger, shows its output, and exits with its own code', async () => {
    const source = "console.log('out', new Map([[1, 2]])); console.error('err'); process.exitCode = 7"
    const program = await startProgram({ source, node, flag: '--inspect-wait' })
    const workbench = await startWorkbench()
    const target = await workbench.attach(program)
    expect((await program.exited).code).toBe(7)
    await expect
      .poll(() => workbench.run('targets.list', {}))
      .toMatchObject([{ state: 'ended', exitCode: 7 }])
    expect((await workbench.run('targets.output', { target: target.id })).chunks).toEqual([
      { stream: 'stdout', text: 'out Map(1) { 1 => 2 }\n' },
      { stream: 'stderr', text: 'err\n' },
    ])
    await expect(target.evaluate('1')).rejects.toThrow('The target has ended. It exited with code 7.')
    expect(await workbench.problems()).toEqual([])
  })

  it('is left as it was by a detach', async () => {
    const source = `
      // On Node 20, loading this module of Node's own wraps process.chdir, whoever loads it.
      require('node:inspector')
      const describe = (object) => Reflect.ownKeys(object).map((key) => {
        const { value, get } = Object.getOwnPropertyDescriptor(object, key)
        return String(key) + String(typeof value === 'function' ? value : get)
      })
      const state = () => JSON.stringify([process._getActiveHandles().length, process.eventNames(),
        [globalThis, process, process.stdout, Error, Object.prototype, Array.prototype, Function.prototype].map(describe)])
      let before
      process.stdin.on('data', () => { before ??= (state(), state()); console.log(before === state() ? 'same' : 'changed') })
      globalThis.thing = new (class { #x = Promise.resolve(1) })()
      console.log('up')`
    const program = await startProgram({ source, node })
    const ask = async (times: number) => {
      program.child.stdin?.write('?')
      await program.printed(new RegExp(`((same|changed)\\n[^]*){${times}}`))
      return program
        .output()
        .match(/same|changed/g)
        ?.at(-1)
    }
    expect(await ask(1)).toBe('same')
    const target = await (await startWorkbench()).attach(program)
    await target.page(
      await target.evaluate('const kept = thing; loose = 1; Chest.add(kept); await kept.#x; kept'),
    )
    expect(await ask(2)).toBe('changed')
    await target.detach()
    expect(await ask(3)).toBe('same')
  })

  it('keeps a bounded tail of a flood of output', async () => {
    const source = `process.stdin.on('data', () => { for (let i = 0; i < 30000; i++) console.log('line', i, 'x'.repeat(50)) })`
    const program = await startProgram({ source, node })
    const workbench = await startWorkbench()
    const target = await workbench.attach(program)
    program.child.stdin?.write('go')
    await expect.poll(target.output).toContain('line 29999')
    expect(await target.output()).toContain('characters of output left out')
    expect(workbench.targets.get(target.id).connection.traffic.bytesIn).toBeLessThan(500_000)
  })

  it('has its worker threads as targets, but not the thread of its loader hooks', async () => {
    const source = `
      import { register } from 'node:module'
      import { isMainThread, Worker } from 'node:worker_threads'
      if (isMainThread) {
        register('data:text/javascript,export const resolve = (s, c, next) => next(s, c)')
        await import('node:os')
        globalThis.worker = new Worker(new URL(import.meta.url))
      } else { globalThis.inWorker = true; setInterval(() => {}, 1000); console.log('worker up') }
      ${stayAlive}`
    const program = await startProgram({ source, node, name: 'main.mjs', flag: '--inspect-wait' })
    const workbench = await startWorkbench()
    const main = await workbench.attach(program)
    await program.printed('worker up')
    const [, worker, ...others] = await workbench.run('targets.list', {})
    expect([worker?.origin, worker?.parent, others]).toEqual(['worker', main.id, []])
    expect(await workbench.on(worker?.id ?? '').text("inWorker && 'é…😀'")).toBe("'é…😀'")
    await main.evaluate('await worker.terminate()')
    await expect.poll(() => workbench.run('targets.list', {})).toHaveLength(1)
    expect(await workbench.problems()).toEqual([])
  })

  it('is attached to again after node --watch restarts it', async () => {
    const version = (number: number) =>
      `globalThis.version = ${number}; setInterval(() => {}, 1000); console.log('run ${number}')`
    const program = await startProgram({ source: version(1), node, nodeArgs: ['--watch'] })
    await program.printed('run 1')
    const workbench = await startWorkbench()
    const first = await workbench.attach({
      address:
        program
          .output()
          .match(/127\.0\.0\.1:\d+/g)
          ?.at(-1) ?? '',
    })
    const replaced = workbench.nextEvent('targets.changed', ([tab]) => tab?.replaces === first.id)
    writeFileSync(program.file, version(2))
    const [second] = await replaced
    await program.printed('run 2')
    expect(await workbench.on(second?.id ?? '').text('version')).toBe('2')
    await workbench.close()
    program.child.kill('SIGTERM')
    await program.exited
  })
})

it('says that a stopped program does not answer, while the others carry on', async () => {
  const program = await startProgram({ source: stayAlive })
  const workbench = await startWorkbench()
  const [target, scratch] = [await workbench.attach(program), await workbench.scratch()]
  program.child.kill('SIGSTOP')
  const silent = workbench.nextEvent('targets.changed', ([tab]) => tab?.state === 'unresponsive')
  const late = workbench.run('playground.bindings', { target: target.id })
  await silent
  expect(await scratch.text('1 + 1')).toBe('2')
  program.child.kill('SIGCONT')
  expect(await late).toEqual([])
  expect((await workbench.run('targets.list', {}))[0]?.state).toBe('attached')
})

it('attaches to a program whose working folder has been deleted', async () => {
  const source = `const fs = require('node:fs'); fs.mkdirSync('gone'); process.chdir('gone'); fs.rmdirSync('../gone'); ${stayAlive}console.log('up')`
  const program = await startProgram({ source })
  await program.printed('up')
  expect(await (await (await startWorkbench()).attach(program)).text('1 + 1')).toBe('2')
})

it('gives way to a second workbench', async () => {
  const program = await startProgram({ source: stayAlive })
  const [first, second] = [await startWorkbench(), await startWorkbench()]
  await first.attach(program)
  const target = await second.attach(program)
  await expect
    .poll(() => first.run('targets.list', {}))
    .toMatchObject([{ reason: 'Another workbench attached to it.' }])
  expect(await target.text('6 * 7')).toBe('42')
})

it('starts Scratch anew after it ended, and survives its errors', async () => {
  const workbench = await startWorkbench()
  const first = await workbench.scratch()
  await first.evaluate("setTimeout(() => { throw new Error('late') }); console.log('hello')")
  await expect.poll(first.output).toMatch(/hello\n.*Error: late/s)
  await expect(first.evaluate("process.kill(process.pid, 'SIGKILL')")).rejects.toThrow('ended')
  expect(await (await workbench.scratch()).text('1')).toBe('1')
  expect(await workbench.run('targets.list', {})).toMatchObject([{ replaces: first.id }])
})

it('says in the output why Scratch ended', async () => {
  const workbench = await startWorkbench()
  const first = await workbench.scratch()
  await first.evaluate("process.stdin.once('data', () => process.exit(3)); 0")
  await workbench.run('targets.input', { target: first.id, text: '\n' })
  await expect.poll(first.output).toContain('Scratch ended. It exited with code 3.')
  const second = await workbench.run('targets.scratch', {})
  process.kill(second.pid, 'SIGTERM')
  await expect.poll(workbench.on(second.id).output).toContain('Scratch ended. It got SIGTERM.')
})

it('names no exit code for a program that ends itself by a signal', async () => {
  const program = await startProgram({
    source: "process.stdin.once('data', () => process.kill(process.pid, 'SIGTERM')); console.log('up')",
  })
  await program.printed('up')
  const workbench = await startWorkbench()
  await workbench.attach(program)
  program.child.stdin.write('\n')
  await expect.poll(() => workbench.run('targets.list', {})).toMatchObject([{ reason: 'It exited.' }])
})

it('lists Node processes, and opens the inspector of one by a signal', async () => {
  vi.stubEnv('CHEST_PROCESS_ROOT', `${process.pid}`)
  onTestFinished(() => void vi.unstubAllEnvs())
  const flagged = await startProgram({ source: stayAlive })
  const plain = spawn(process.execPath, ['--inspect-port=0', '-e', `${stayAlive}console.log('up')`])
  onTestFinished(() => void plain.kill('SIGKILL'))
  await once(plain.stdout, 'data')
  const { run } = await startWorkbench()
  const listed = await run('targets.processes', {})
  expect(listed.map(({ pid, address }) => [pid, address])).toEqual(
    expect.arrayContaining([
      [flagged.child.pid, flagged.address.replace('127.0.0.1', 'localhost')],
      [plain.pid, undefined],
    ]),
  )
  expect((await run('targets.attachProcess', { pid: plain.pid ?? 0 })).pid).toBe(plain.pid)
  await expect(run('targets.attachProcess', { pid: process.ppid })).rejects.toThrow(
    'not one of your Node processes',
  )
})
