import { existsSync } from 'node:fs'
import { createRequire } from 'node:module'
import { dirname, join } from 'node:path'
import { messageOf } from '../../shared/failure'
import { cacheDir, prepareOnce } from './cache'
import { downloadStallLimit } from './limits'
import { say, setupError } from './terminal'

const require = createRequire(import.meta.url)

const binaries: Partial<Record<NodeJS.Platform, string>> = {
  darwin: 'Electron.app/Contents/MacOS/Electron',
  win32: 'electron.exe',
}
const binary = binaries[process.platform] ?? 'electron'

const version = (): string => require('electron/package.json').version
// In the user's cache rather than in the package, which a global install leaves read-only.
const folder = (): string => join(cacheDir(), `electron-${version()}-${process.platform}-${process.arch}`)

/** The official binary, if we or the `electron` package have fetched it before. */
export function readyOfficialRuntime(): string | undefined {
  const inPackage = join(dirname(require.resolve('electron/package.json')), 'dist')
  return [inPackage, folder()].map((place) => join(place, binary)).find((path) => existsSync(path))
}

/** `checksums` maps a release's file names to their SHA-256. */
export async function downloadOfficialRuntime(
  checksums: Record<string, string> = require('electron/checksums.json'),
  stallLimit: number = downloadStallLimit,
): Promise<string> {
  await prepareOnce(folder(), async (scratch) => {
    say(`Downloading Electron ${version()} into ${cacheDir()} (once only)…`)
    const zip = await download(scratch, checksums, stallLimit)
    const { extract } = await import('@electron-internal/extract-zip')
    await extract(zip, { dir: join(scratch, 'dist') })
    return join(scratch, 'dist')
  })
  return join(folder(), binary)
}

async function download(
  scratch: string,
  checksums: Record<string, string>,
  stallLimit: number,
): Promise<string> {
  const { downloadArtifact } = await import('@electron/get')
  const stalled = new AbortController()
  const timer = setTimeout(
    () => stalled.abort(new Error(`no bytes arrived for ${stallLimit / 1000} s`)),
    stallLimit,
  )
  let tenthsShown = 0
  try {
    return await downloadArtifact({
      version: version(),
      artifactName: 'electron',
      checksums,
      cacheRoot: scratch,
      tempDirectory: scratch,
      downloadOptions: {
        quiet: true,
        signal: stalled.signal,
        async getProgressCallback({ percent }: { percent: number }) {
          timer.refresh()
          if (Math.floor(percent * 10) <= tenthsShown) return
          tenthsShown = Math.floor(percent * 10)
          say(`  ${tenthsShown * 10}%`)
        },
      },
    })
  } catch (error) {
    const cause = stalled.signal.reason ?? (error as Error).cause ?? error
    throw setupError(`The official Electron could not be downloaded: ${messageOf(cause)}.`)
  } finally {
    clearTimeout(timer)
  }
}
