import { type ChildProcess, spawn } from 'node:child_process'
import { type FSWatcher, mkdtempSync, readdirSync, readFileSync, rmSync, watch, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { z } from 'zod'
import type { Launch } from '../../shared/contract/targets'
import { messageOf } from '../../shared/failure'
import { formatAddress, isLoopback, parseAddress } from '../cdp/address'
import { isTargetEnded } from '../cdp/connection'
import { dial } from '../cdp/dial'
import { bootloaderSource } from './bootloader'
import { commandFor, launchError } from './launch-command'
import { targetLimits } from './limits'
import { privateInspector } from './node-binary'
import type { Output } from './output'
import { readPipes } from './pipes'
import { ProcessTree } from './process-tree'
import type { Target, TargetControl } from './target'
import type { Targets } from './targets'

const announcementSchema = z.object({ url: z.string(), parentPid: z.number() })

/** One start of a script or command, with every Node process that comes of it. */
export class LaunchedProgram implements TargetControl {
  /** The first Node process. */
  readonly started: Promise<Target>
  readonly #child: ChildProcess
  readonly #folder: string
  readonly #watcher: FSWatcher
  readonly #seen = new Set<string>()
  #settle: { resolve(target: Target): void; reject(error: unknown): void } | undefined
  #underWay = 0
  #stopping: Promise<void> | undefined

  constructor(
    launch: Launch,
    private readonly targets: Targets,
    private readonly output: Output,
    private readonly startAgain: () => Promise<Target>,
    private readonly onStopped: () => void,
  ) {
    const { file, args, shell, cwd, env } = commandFor(launch)
    this.#folder = mkdtempSync(join(tmpdir(), 'chest-launch-'))
    const bootloader = join(this.#folder, 'bootloader.cjs')
    writeFileSync(bootloader, bootloaderSource(this.#folder))
    writeFileSync(join(this.#folder, 'wanted'), '')
    this.#watcher = watch(this.#folder, () => this.#readAnnouncements()).unref()
    this.#watcher.on('error', (error) =>
      this.#say(`New processes can no longer be followed: ${error.message}`),
    )

    env.NODE_OPTIONS =
      `--require ${JSON.stringify(bootloader)} ${privateInspector.hide} ${env.NODE_OPTIONS ?? ''}`.trim()
    // Its own process group, so that one signal reaches all of it.
    this.#child = spawn(file, args, {
      shell,
      cwd,
      env,
      detached: process.platform !== 'win32',
      windowsHide: true,
    })
    // Under its own --inspect-brk a process waits before the bootloader runs, and only says so on standard error.
    readPipes(this.#child, output, (url) => setTimeout(() => this.#meetUnannounced(url), 300).unref())
    this.started = this.#whenStarted()
  }

  write(text: string): void {
    this.#child.stdin?.write(text)
  }

  retire(): void {
    rmSync(join(this.#folder, 'wanted'), { force: true })
  }

  stop(): Promise<void> {
    this.#stopping ??= this.#stop()
    return this.#stopping
  }

  async restart(): Promise<Target> {
    await this.stop()
    return this.startAgain()
  }

  get #members(): Target[] {
    return this.targets.all().filter(({ seed }) => seed.control === this)
  }

  #say(text: string): void {
    this.output.add('workbench', `${text}\n`)
  }

  async #whenStarted(): Promise<Target> {
    const fail = (cause: string): void => {
      const said = this.output
        .read()
        .chunks.map(({ text }) => text)
        .join('')
        .trim()
        .slice(-1500)
      this.#settle?.reject(launchError(said ? `${cause}\n${said}` : cause))
    }
    const timer = setTimeout(
      () => fail(`No Node process started within ${targetLimits.launchTime / 1000} s.`),
      targetLimits.launchTime,
    )
    this.#child.on('error', (error) => fail(`It could not be started: ${error.message}`))
    this.#child.on('close', (code, signal) => {
      const how = signal ?? `code ${code}`
      if (this.#underWay === 0) fail(`It ended (${how}) before the workbench could attach to a Node process.`)
      if (!this.#stopping) this.#say(`The program ended (${how}).`)
    })
    try {
      return await new Promise<Target>((resolve, reject) => {
        this.#settle = { resolve, reject }
      })
    } catch (error) {
      await this.stop()
      throw error
    } finally {
      clearTimeout(timer)
      this.#settle = undefined
    }
  }

  #readAnnouncements(): void {
    if (this.#stopping) return
    try {
      for (const name of readdirSync(this.#folder).filter((file) => file.endsWith('.json'))) {
        const path = join(this.#folder, name)
        const text = readFileSync(path, 'utf8')
        rmSync(path)
        const { url, parentPid } = announcementSchema.parse(JSON.parse(text))
        void this.#meet(url, parentPid)
      }
    } catch (error) {
      this.#say(`A new process could not be followed: ${messageOf(error)}`)
    }
  }

  #meetUnannounced(url: string): void {
    this.#readAnnouncements()
    if (!this.#stopping && /^ws:\/\/127\.0\.0\.1:\d+\//.test(url)) void this.#meet(url, undefined)
  }

  async #meet(url: string, parentPid: number | undefined): Promise<void> {
    if (this.#seen.has(url)) return
    this.#seen.add(url)
    this.#underWay++
    try {
      const given = parseAddress(url)
      if (!isLoopback(given))
        throw launchError(`Its inspector listens on ${given.host}, which is not loopback.`)
      const { transport, address } = await dial(given)
      const parent = this.#members.find(({ facts }) => facts.pid === parentPid)
      const target = await this.targets.connect(transport, {
        origin: parent ? 'child' : 'launched',
        address: formatAddress(address),
        sessionPath: address.path,
        parent,
        output: this.output,
        control: this,
      })
      this.#settle?.resolve(target)
    } catch (error) {
      if (parentPid === undefined) return // Only a line of output, from a process that may be long gone.
      this.#settle?.reject(error)
      if (!isTargetEnded(error)) this.#say(`A process runs without the workbench: ${messageOf(error)}`)
    } finally {
      this.#underWay--
    }
  }

  async #stop(): Promise<void> {
    const { pid, exitCode, signalCode } = this.#child
    this.retire()
    this.#watcher.close()
    if (pid !== undefined) {
      const members = this.#members
      const tree = await ProcessTree.of(
        pid,
        exitCode === null && signalCode === null,
        members.map(({ facts }) => facts.pid),
      )
      // Each is signalled while still held, so that a paused program does not run on first.
      let held = members.length
      const whenAllHeld = (): void => void (--held === 0 && tree.askToEnd())
      await Promise.all(members.map((member) => this.targets.leave(member, 'exit', whenAllHeld)))
      if (held !== 0 || members.length === 0) tree.askToEnd()
      await tree.whenEnded()
    }
    for (const pipe of this.#child.stdio) pipe?.destroy()
    rmSync(this.#folder, { recursive: true, force: true })
    this.onStopped()
  }
}
