import { z } from 'zod'
import { type EventName, type Events, workbenchCommands } from '../shared/contract'
import type { Handlers } from '../shared/contract/define'
import { messageOf, WorkbenchError } from '../shared/failure'
import { Listeners } from '../shared/listeners'
import { createChests } from './chests'
import { createDebugger } from './debugger'
import { createInspector } from './inspector'
import { createLinks } from './links'
import type { Emit, Parts, Run } from './parts'
import { createPlayground } from './playground'
import { openSettings } from './settings'
import { createStore } from './store'
import { createTargetCommands } from './targets'
import { Targets } from './targets/targets'
import { createValues } from './values'

export interface WorkbenchOptions {
  dataDir: string
  /** Where the demo program is. */
  resourcesDir?: string
  headless?: boolean
}

/** The whole runtime. The window, scripts, tests and the benchmark all drive it through `run`. */
export interface Workbench {
  run: Run
  subscribe(listener: (event: EventName, payload: Events[EventName]) => void): () => void
  /** These two are for tests and the benchmark, which look beneath the commands. */
  targets: Targets
  links: Awaited<ReturnType<typeof createLinks>>
  /** Detaches from everything, stops what it launched, and saves. */
  close(): Promise<void>
}

interface Feature {
  handlers: object
  close?(): Promise<void> | void
}

export async function createWorkbench({
  dataDir,
  resourcesDir,
  headless = false,
}: WorkbenchOptions): Promise<Workbench> {
  const subscribers = new Listeners<[event: EventName, payload: Events[EventName]]>()
  const emit: Emit = (event, payload) => subscribers.notify(console.error, event, payload)
  let closing: Promise<void> | undefined
  let closed = false

  const run: Run = async (name, input) => {
    if (closed) throw new WorkbenchError('WorkbenchClosedError', 'The workbench is closed.')
    if (!Object.hasOwn(workbenchCommands, name))
      throw new WorkbenchError('UnknownCommandError', `There is no command ${name}.`)
    const checked = workbenchCommands[name].input.safeParse(input ?? {})
    if (!checked.success)
      throw new WorkbenchError('InvalidInputError', `${name}: ${z.prettifyError(checked.error)}`)
    return (handlers[name] as (input: unknown) => never)(checked.data)
  }

  const settings = await openSettings({ dataDir, emit })
  const targets = new Targets({
    emit,
    report: settings.report,
    timeLimit: () => settings.current().timeLimit,
  })
  const parts: Parts = { dataDir, headless, emit, report: settings.report, settings, targets, run }

  const values = createValues(parts)
  const debug = await createDebugger(parts)
  const playground = createPlayground({ ...parts, debug })
  const chests = await createChests({ ...parts, debug, playground })
  const store = await createStore({ ...parts, debug, playground, chests })
  const links = await createLinks({ ...parts, debug, playground, chests })
  const inspector = await createInspector({ ...parts, debug, playground, chests, links })
  const targetCommands = await createTargetCommands(parts, resourcesDir)

  const handlers: Handlers<typeof workbenchCommands> = {
    ...settings.handlers,
    ...targetCommands.handlers,
    ...values.handlers,
    ...debug.handlers,
    ...playground.handlers,
    ...chests.handlers,
    ...store.handlers,
    ...links.handlers,
    ...inspector.handlers,
  }

  async function close(): Promise<void> {
    // Targets go first, since their last snapshots still need the rest. One failure must not keep the others open.
    const features: Feature[] = [targetCommands, inspector, links, store, chests, debug, settings]
    const failures: unknown[] = []
    for (const feature of features) {
      try {
        await feature.close?.()
      } catch (error) {
        failures.push(error)
      }
    }
    closed = true
    if (failures.length > 0) throw new WorkbenchError('CloseError', failures.map(messageOf).join('\n'))
  }

  return {
    run,
    subscribe: subscribers.add,
    targets,
    links,
    close() {
      closing ??= close()
      return closing
    },
  }
}
