import { resolve } from 'node:path'
import { checkOptions } from '../../shared/options'
import { isLoopback, parseAddress } from '../cdp/address'
import { defaultDataDir } from '../settings/data-folder'
import { createWorkbench } from '../workbench'
import { checkedPath, withPublicErrors } from './arguments'
import { headlessTarget, setBreakpoint } from './target'
import type { Workbench, WorkbenchOptions } from './types'

export type * from './types'

function withoutUnset(env: Record<string, string | undefined>): Record<string, string> {
  return Object.fromEntries(
    Object.entries(env).filter((entry): entry is [string, string] => entry[1] !== undefined),
  )
}

/** The runtime behind the window, for scripts, tests and benchmarks. It runs in plain Node. */
export async function openWorkbench(options?: WorkbenchOptions): Promise<Workbench> {
  checkOptions('openWorkbench', options, ['dataDir'])
  const dataDir = resolve(checkedPath('dataDir', options?.dataDir ?? defaultDataDir()))
  const { run: runCommand, close, subscribe } = await createWorkbench({ dataDir, headless: true })
  const run = withPublicErrors(runCommand)
  const warn = (message: string): void => process.emitWarning(message, 'ChestWorkbenchWarning')
  for (const { message } of await run('problems.list', {})) warn(message)
  subscribe((event, payload) => event === 'problems.added' && warn((payload as { message: string }).message))

  return {
    async attach(given) {
      const address = String(given)
      if (!isLoopback(parseAddress(address))) warn(`The connection to ${address} is not encrypted.`)
      return headlessTarget(run, await run('targets.attach', { address, allowRemote: true }))
    },
    async launch(script, options) {
      checkOptions('launch', options, ['args', 'cwd', 'env'])
      const program = checkedPath('The script', script)
      const env = options?.env && withoutUnset(options.env)
      return headlessTarget(run, await run('targets.launch', { ...options, env, kind: 'script', program }))
    },
    scratch: async () => headlessTarget(run, await run('targets.scratch', {})),
    targets: async () =>
      (await run('targets.list', {}))
        .filter(({ state }) => state !== 'ended')
        .map((info) => headlessTarget(run, info)),
    setBreakpoint: (file, line, options) => setBreakpoint(run, file, line, options),
    chests: {
      list: () => run('chests.list', {}),
      move: async (from, key, to) => (await run('chests.move', { from, key, to })).key,
      copy: async (from, key, to) => (await run('chests.copy', { from, key, to })).key,
      export: async (chest, file) => void (await run('store.export', { chest, file: resolve(file) })),
      import: async (file) => (await run('store.import', { file: resolve(file) })).chest,
    },
    close,
  }
}
