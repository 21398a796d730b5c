import { spawn } from 'node:child_process'
import { once } from 'node:events'

/** A virtual X display of its own, so that tests move no real pointer and share none. */
export async function startDisplay() {
  if (process.platform !== 'linux') return { env: {}, stop: async () => {} }
  const options = ['-displayfd', '3', '-screen', '0', '2400x1300x24', '-nolisten', 'tcp', '-noreset']
  const server = spawn('Xvfb', options, { stdio: ['ignore', 'ignore', 'pipe', 'pipe'] })
  const kill = () => server.kill()
  process.once('exit', kill)
  let complaints = ''
  server.stderr.on('data', (chunk) => {
    complaints += chunk
  })
  const ended = once(server, 'exit')
  const [number] = await Promise.race([
    once(server.stdio[3], 'data'),
    ended.then(() => Promise.reject(new Error(`Xvfb did not start:\n${complaints}`))),
  ])
  return {
    // With no session bus, the app reaches nothing on the desktop of whoever runs the tests.
    env: {
      DISPLAY: `:${String(number).trim()}`,
      WAYLAND_DISPLAY: '',
      XDG_SESSION_TYPE: 'x11',
      DBUS_SESSION_BUS_ADDRESS: 'disabled:',
    },
    async stop() {
      process.off('exit', kill)
      kill()
      await ended
    },
  }
}
