import { say } from '../launcher/terminal'
import { rebuildStale } from './freshness'
import { runPackage } from './tools'

/** Builds those of the app's three parts whose sources have changed. */
export function buildApp(): Promise<void> {
  return rebuildStale({ main: ['main'], preload: ['preload'], renderer: ['renderer'] }, (stale) => {
    say(`Building ${stale.join(', ')}…`)
    return runPackage('electron-vite', ['build', '--logLevel', 'warn', '--ignoreConfigWarning'], {
      env: { ...process.env, NODE_ENV: 'production', CHEST_BUILD_PARTS: stale.join() },
    })
  })
}
