import { spawnSync } from 'node:child_process'
import { dirname, join } from 'node:path'
import { setupError } from './terminal'

export const isRoot = process.getuid?.() === 0

/** Debian's packages that hold the libraries Electron links to. */
export function libraryPackages(): string[] {
  // Ubuntu 24.04 and Debian 13 renamed two of them.
  const suffix = spawnSync('apt-cache', ['show', 'libasound2t64']).status === 0 ? 't64' : ''
  return [`libgtk-3-0${suffix}`, 'libnss3', 'libgbm1', `libasound2${suffix}`]
}

export function aptLine(packages: string[]): string {
  const sudo = isRoot ? '' : 'sudo '
  return `${sudo}apt-get update && ${sudo}apt-get install -y ${packages.join(' ')}`
}

/** Chromium refuses to start its sandbox as root. For anyone else it is never dropped. */
export function sandboxFlags(): string[] {
  return isRoot ? ['--no-sandbox'] : []
}

export function requireDisplay(startCommand: string): void {
  if (process.platform !== 'linux' || process.env.DISPLAY || process.env.WAYLAND_DISPLAY) return
  throw setupError(`There is no display to open a window on (DISPLAY is not set). For a virtual one:
  xvfb-run -a ${startCommand}`)
}

/** What to do about a start that failed with these messages, where the cause is a known one. */
export function adviceFor(diagnostics: string, electron: string): string | undefined {
  const library = /error while loading shared libraries: ([^:]+)/.exec(diagnostics)?.[1]
  if (library)
    return `Electron needs system libraries that are missing, ${library} among them. On Debian or Ubuntu:
  ${aptLine(libraryPackages())}`

  if (/SUID sandbox helper|No usable sandbox|Failed to move to new namespace/.test(diagnostics)) {
    const helper = `'${join(dirname(electron), 'chrome-sandbox').replaceAll("'", "'\\''")}'`
    return `Chromium's sandbox cannot start, because this system does not let ordinary users make namespaces.
Give its helper the right to do so:
  sudo chown root:root ${helper} && sudo chmod 4755 ${helper}
In a container, allow user namespaces in its security profile instead.`
  }

  if (/Missing X server|cannot open display|Failed to connect to Wayland/i.test(diagnostics))
    return 'The display could not be opened. Check DISPLAY, or use a virtual one with `xvfb-run -a`.'
  return undefined
}
