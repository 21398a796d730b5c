import { existsSync } from 'node:fs'
import { mkdir, readdir, rename, rm } from 'node:fs/promises'
import { homedir } from 'node:os'
import { basename, dirname, join, resolve } from 'node:path'
import { lock } from 'proper-lockfile'
import { say } from './terminal'

export function cacheDir(): string {
  const { CHEST_CACHE_DIR, LOCALAPPDATA, XDG_CACHE_HOME } = process.env
  if (CHEST_CACHE_DIR) return resolve(CHEST_CACHE_DIR)
  if (process.platform === 'win32')
    return join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'chest-workbench')
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Caches', 'chest-workbench')
  return join(XDG_CACHE_HOME || join(homedir(), '.cache'), 'chest-workbench')
}

/** Runs `work` while no other process does so for `path`. A killed holder's lock goes stale by itself. */
export async function exclusively<Result>(path: string, work: () => Promise<Result>): Promise<Result> {
  await mkdir(dirname(path), { recursive: true })
  const release = await lock(path, {
    realpath: false,
    stale: 20_000,
    retries: { retries: 7200, factor: 1, minTimeout: 250 },
    onCompromised: (error) => say(`Lost the lock on ${path}: ${error.message}`),
  })
  try {
    return await work()
  } finally {
    await release()
  }
}

/** Makes `folder` appear whole or not at all. `make` works in a scratch folder and returns its result's path. */
export function prepareOnce(folder: string, make: (scratch: string) => Promise<string>): Promise<void> {
  return exclusively(folder, async () => {
    if (existsSync(folder)) return
    const prefix = `${basename(folder)}.partial-`
    for (const name of await readdir(dirname(folder))) {
      if (name.startsWith(prefix)) await rm(join(dirname(folder), name), { recursive: true, force: true })
    }
    const scratch = join(dirname(folder), `${prefix}${process.pid}`)
    await mkdir(scratch)
    try {
      await rename(await make(scratch), folder)
    } finally {
      await rm(scratch, { recursive: true, force: true })
    }
  })
}
