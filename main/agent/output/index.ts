import { Buffer } from 'node:buffer'
import { fstatSync } from 'node:fs'
import process from 'node:process'
import type { AgentHandlers } from '../../../shared/contract/define'
import type { outputAgentCalls } from '../../../shared/contract/targets'
import { outputLimits } from '../../../shared/output/limits'
import { OutputTail } from '../../../shared/output/tail'
import type { Agent } from '../core/agent'
import type { CancelTimer } from '../core/timers'
import { apply, defineProperty, deleteProperty, getOwnPropertyDescriptor } from '../values/intrinsics'
import { ownValue } from '../values/properties'

type StreamName = 'stdout' | 'stderr'

interface ProcessInternals {
  _getActiveHandles(): object[]
  moduleLoadList: string[]
}

/** Node makes a standard stream when it is first asked for, and making one here could leave an open handle. */
function mayExist(descriptor: number): boolean {
  const internals = process as unknown as ProcessInternals
  if (internals._getActiveHandles().some((handle) => ownValue(handle, 'fd') === descriptor)) return true
  // A stream on a file has no handle.
  const stats = fstatSync(descriptor)
  const usesFileStreams = internals.moduleLoadList.some((name) => name.endsWith('sync_write_stream'))
  return usesFileStreams && (stats.isFile() || stats.isCharacterDevice())
}

/**
 * Copies what the program writes to its standard streams. Unlike the protocol's console events, this sees
 * only finished text, so logging a huge value costs no more than it does unattached.
 */
export function installOutput(agent: Agent): { handlers: AgentHandlers<typeof outputAgentCalls> } {
  const tail = new OutputTail(outputLimits.batchLength)
  let cancelTimer: CancelTimer | undefined

  function flush(): void {
    cancelTimer?.()
    cancelTimer = undefined
    if (!tail.isEmpty) agent.emit('output.written', tail.take())
  }

  function record(stream: StreamName, chunk: unknown): void {
    if (typeof chunk === 'string') tail.add(stream, chunk)
    else if (chunk instanceof Uint8Array)
      tail.add(stream, Buffer.from(chunk.subarray(-outputLimits.batchLength)).toString())
    cancelTimer ??= agent.timers.after(outputLimits.batchTime, flush)
  }

  /** Replaces a property until the agent goes, unless the program has replaced it again by then. */
  function replace(object: object, name: string, replacement: PropertyDescriptor): void {
    const original = getOwnPropertyDescriptor(object, name)
    defineProperty(object, name, replacement)
    agent.onDispose(() => {
      const current = getOwnPropertyDescriptor(object, name)
      if (current?.value !== replacement.value || current?.get !== replacement.get) return
      if (original) defineProperty(object, name, original)
      else deleteProperty(object, name)
    })
  }

  function tap(name: StreamName, stream: NodeJS.WriteStream): void {
    const original = stream.write
    function write(this: unknown, ...args: unknown[]): unknown {
      if (!agent.disposed) record(name, args[0])
      return apply(original, this, args)
    }
    replace(stream, 'write', { value: write, configurable: true, writable: true })
  }

  function capture(name: StreamName, descriptor: number): void {
    const make = getOwnPropertyDescriptor(process, name)?.get
    if (!make || mayExist(descriptor)) {
      tap(name, process[name])
      return
    }
    let tapped = false
    function get(): NodeJS.WriteStream {
      const stream = apply(make as () => NodeJS.WriteStream, process, [])
      if (!tapped && !agent.disposed) tap(name, stream)
      tapped = true
      return stream
    }
    replace(process, name, { get })
  }

  agent.onFlush(flush)
  return {
    handlers: {
      'output.capture'() {
        capture('stdout', 1)
        capture('stderr', 2)
      },
    },
  }
}
