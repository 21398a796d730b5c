import { symlinkSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it, onTestFinished, vi } from 'vitest'
import { processTable } from '../../../main/targets/process-table'
import { nodeBinary, nodeMajors } from '../../support/node-versions'
import { projectRoot, startWorkbench, tempFolder } from '../../support/workbench'

async function living(pids: number[]): Promise<number[]> {
  return (await processTable()).map(({ pid }) => pid).filter((pid) => pids.includes(pid))
}

describe.each(nodeMajors)('launching on Node %i', (major) => {
  function start() {
    vi.stubEnv('CHEST_NODE', nodeBinary(major))
    onTestFinished(() => void vi.unstubAllEnvs())
    return startWorkbench()
  }

  it('passes arguments, folder, environment and input, and restarts in the same tab', async () => {
    const cwd = tempFolder({
      'my app/echo.js': `console.log(process.argv[2], process.env.MOOD, process.versions.node.split('.')[0])
        process.stdin.on('data', (line) => console.log('heard', String(line).trim()))`,
    })
    const workbench = await start()
    const launch = {
      kind: 'script' as const,
      program: 'my app/echo.js',
      args: ['a $b'],
      cwd,
      env: { MOOD: 'calm' },
    }
    const first = await workbench.run('targets.launch', launch)
    expect(first).toMatchObject({ title: 'my app/echo.js', cwd, controlled: true })
    await workbench.run('targets.input', { target: first.id, text: 'hi\n' })
    await expect.poll(workbench.on(first.id).output).toBe(`a $b calm ${major}\nheard hi\n`)

    const second = await workbench.run('targets.restart', { target: first.id })
    expect(await workbench.run('targets.list', {})).toMatchObject([{ id: second.id, replaces: first.id }])
    expect(await living([first.pid, second.pid])).toEqual([second.pid])
    expect(await workbench.run('targets.recent', {})).toEqual([{ kind: 'launch', launch }])
  })

  it('makes targets of child processes, and leaves none behind', async () => {
    const cwd = tempFolder({
      'parent.js': `const { fork, spawn } = require('node:child_process')
        fork('child.js', { stdio: 'ignore' })
        spawn(process.execPath, ['child.js'], { detached: true, stdio: 'ignore' })
        console.log('sleeper', spawn('sleep', ['600']).pid)`,
      'child.js': "process.on('SIGTERM', () => {}); setInterval(() => {}, 1000); globalThis.ready = true",
    })
    const workbench = await start()
    const parent = await workbench.run('targets.launch', { kind: 'script', program: 'parent.js', cwd })
    await expect.poll(() => workbench.run('targets.list', {})).toHaveLength(3)
    const [, ...children] = await workbench.run('targets.list', {})
    expect(children).toMatchObject(Array(2).fill({ origin: 'child', parent: parent.id }))
    expect(new Set([parent, ...children].map(({ address }) => address)).size).toBe(3)
    for (const { id } of children)
      await expect.poll(() => workbench.on(id).text('globalThis.ready')).toBe('true')
    await expect.poll(workbench.on(parent.id).output).toMatch(/sleeper \d+/)
    const sleeper = Number(/sleeper (\d+)/.exec(await workbench.on(parent.id).output())?.[1])

    const pids = [parent.pid, sleeper, ...children.map(({ pid }) => pid)]
    expect(await living(pids)).toHaveLength(4)
    await workbench.close()
    expect(await living(pids)).toEqual([])
  })

  it('runs a command that has an inspector flag of its own', async () => {
    const cwd = tempFolder({ 'main.js': "console.log('started'); process.stdin.resume()" })
    const workbench = await start()
    const program = `"${nodeBinary(major)}" --inspect-brk=127.0.0.1:0 main.js`
    const target = await workbench.run('targets.launch', { kind: 'command', program, cwd })
    await expect.poll(workbench.on(target.id).output).toBe('started\n')
  })
})

it.each([
  ['node --watch', 'node --watch server.js'],
  ['tsx watch', 'tsx watch server.js'],
  ['nodemon', 'nodemon --quiet server.js'],
])('follows the restarts of an npm script under %s', async (_watcher, dev) => {
  const server = (version: number) => `globalThis.version = ${version}; setInterval(() => {}, 1000)`
  const cwd = tempFolder({ 'package.json': JSON.stringify({ scripts: { dev } }), 'server.js': server(1) })
  symlinkSync(join(projectRoot, 'node_modules'), join(cwd, 'node_modules'))
  const workbench = await startWorkbench()
  const first = await workbench.run('targets.launch', { kind: 'npm', program: 'dev', cwd })
  expect(first.entry).toBe(join(cwd, 'server.js'))
  await expect.poll(() => workbench.on(first.id).text('globalThis.version')).toBe('1')

  // A watcher does not say when it is ready, so the file changes until it notices.
  const tabs = () => workbench.run('targets.list', {})
  const saveAndLook = async () => {
    const [tab] = await tabs()
    if (tab?.id === first.id && tab.state !== 'ended') writeFileSync(join(cwd, 'server.js'), server(2))
    return tab?.id
  }
  await expect.poll(saveAndLook, { interval: 1200 }).not.toBe(first.id)
  await expect
    .poll(async () => workbench.on((await tabs())[0]?.id ?? '').text('globalThis.version'))
    .toBe('2')
  expect(await tabs()).toHaveLength(1)
})

it('says why a launch cannot start', async () => {
  const cwd = tempFolder({ 'package.json': '{ "scripts": { "start": "node ." } }' })
  const { run } = await startWorkbench()
  const launch = (kind: 'script' | 'npm' | 'command', program: string, folder = cwd) =>
    run('targets.launch', { kind, program, cwd: folder })
  await expect(launch('script', 'absent.js')).rejects.toThrow(`There is no file ${join(cwd, 'absent.js')}`)
  await expect(launch('script', 'a.js', join(cwd, 'absent'))).rejects.toThrow('working folder')
  await expect(launch('npm', 'dev')).rejects.toThrow('has no script "dev". It has: start')
  await expect(launch('command', 'echo trouble; exit 3')).rejects.toThrow(/ended \(code 3\).*\ntrouble/)
})

it('names the missing flag under the permission model', async () => {
  const cwd = tempFolder({ 'main.js': "console.log('ran')" })
  const { run } = await startWorkbench()
  const program = `"${nodeBinary(26)}" --permission --allow-fs-read=* main.js`
  await expect(run('targets.launch', { kind: 'command', program, cwd })).rejects.toThrow(/--allow-/)
})
