import { homedir } from 'node:os'
import { posix, win32 } from 'node:path'

/** Where the platform keeps an application's data. */
export function defaultDataDir(
  platform: NodeJS.Platform = process.platform,
  env: NodeJS.ProcessEnv = process.env,
  home: string = homedir(),
): string {
  if (platform === 'win32')
    return win32.join(env.APPDATA || win32.join(home, 'AppData', 'Roaming'), 'chest-workbench')
  if (platform === 'darwin') return posix.join(home, 'Library', 'Application Support', 'chest-workbench')
  return posix.join(env.XDG_DATA_HOME || posix.join(home, '.local', 'share'), 'chest-workbench')
}
