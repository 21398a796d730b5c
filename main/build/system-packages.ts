import { spawnSync } from 'node:child_process'
import { existsSync } from 'node:fs'
import { delimiter, join } from 'node:path'
import { aptLine, isRoot, libraryPackages } from '../launcher/system'
import { runTool, say, setupError } from '../launcher/terminal'

const testTools = { Xvfb: 'xvfb', xauth: 'xauth', xdotool: 'xdotool' }

/** As root on Debian, installs what Electron (and the tests) lack. Anywhere else, says how to. */
export async function ensureSystemPackages(electron: string, purpose: 'app' | 'tests'): Promise<void> {
  if (process.platform !== 'linux') return
  const { stdout } = spawnSync('ldd', [electron], { encoding: 'utf8' })
  const tools = purpose === 'tests' ? Object.entries(testTools) : []
  const missing = (): string[] => [
    ...(stdout?.includes('not found') ? libraryPackages() : []),
    ...tools.filter(([tool]) => !isOnPath(tool)).map(([, name]) => name),
  ]
  if (missing().length === 0) return
  if (!isRoot || !isOnPath('apt-get'))
    throw setupError(`Some system packages are missing. On Debian or Ubuntu:\n  ${aptLine(missing())}`)

  say(`Installing system packages: ${missing().join(' ')}…`)
  const options = { env: { ...process.env, DEBIAN_FRONTEND: 'noninteractive' }, quiet: true }
  await runTool('apt-get', ['update'], options)
  await runTool('apt-get', ['install', '-y', '--no-install-recommends', ...missing()], options)
}

function isOnPath(tool: string): boolean {
  return (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, tool)))
}
