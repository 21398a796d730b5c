import { spawn } from 'node:child_process'
import { createInterface } from 'node:readline'
import { maxKeptDiagnostics } from './limits'
import { packageRoot } from './package-root'
import { type AppRequest, environmentFor } from './request'
import { adviceFor, sandboxFlags } from './system'
import { endOf, say, setupError } from './terminal'

/** Chromium and its libraries report much that is harmless, such as a missing D-Bus or GPU. */
const chromiumMessage = /^(\[\d+:|\[\d{4}\/|\(\S+:\d+\): |libva |MESA|Fontconfig|$)/

/** Runs the app until it quits, and throws with advice if it fails. */
export async function runApp(electron: string, request: AppRequest): Promise<void> {
  const app = spawn(electron, [...sandboxFlags(), packageRoot], {
    env: environmentFor(request),
    stdio: ['ignore', 'inherit', 'pipe'],
    // In a group of its own, Ctrl+C reaches it once, through us, and it can save before its children go.
    detached: process.platform !== 'win32',
  })
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const) {
    process.on(signal, () => {
      // Windows has no gentle signal, and gives Ctrl+C to the app itself.
      if (!app.killed && process.platform !== 'win32') app.kill('SIGTERM')
    })
  }

  let diagnostics = ''
  createInterface({ input: app.stderr }).on('line', (line) => {
    diagnostics = `${diagnostics}${line}\n`.slice(-maxKeptDiagnostics)
    if (!chromiumMessage.test(line)) say(line)
  })

  const [code, signal] = await endOf(app)
  if (code === 0 || app.killed) return
  // With an exit code, the app has said why itself.
  const chromiumSaid = diagnostics.split('\n').filter((line) => signal && line && chromiumMessage.test(line))
  const ending = [`The app ended with ${signal ?? `exit code ${code}`}.`, ...chromiumSaid.slice(-5)]
  throw setupError(adviceFor(diagnostics, electron) ?? ending.join('\n'))
}
