import { createHash } from 'node:crypto'
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { exclusively } from '../launcher/cache'
import { packageRoot } from '../launcher/package-root'

const everyPartReads = ['shared', 'package.json', 'tsconfig.json', 'electron.vite.config.ts']

/** The sources of each folder of out/. */
export type Parts = Record<string, string[]>

/** Calls `build` with the parts whose sources differ from those of their last build, if there are any. */
export function rebuildStale(parts: Parts, build: (stale: string[]) => Promise<void>): Promise<void> {
  return exclusively(join(packageRoot, 'out', 'build'), async () => {
    const stale = Object.entries(parts)
      .map(([part, sources]) => ({ part, digest: digestOf([...sources, ...everyPartReads]) }))
      .filter(
        ({ part, digest }) => !existsSync(stampOf(part)) || readFileSync(stampOf(part), 'utf8') !== digest,
      )
    if (stale.length === 0) return
    for (const { part } of stale) rmSync(stampOf(part), { force: true })
    await build(stale.map(({ part }) => part))
    for (const { part, digest } of stale) writeFileSync(stampOf(part), digest)
  })
}

// Inside the part's folder, so that whatever empties the folder also makes it stale.
function stampOf(part: string): string {
  return join(packageRoot, 'out', part, '.sources')
}

function digestOf(sources: string[]): string {
  const hash = createHash('sha256')
  const add = (source: string): void => {
    const path = join(packageRoot, source)
    if (!statSync(path).isDirectory()) hash.update(`${source}\0`).update(readFileSync(path))
    else for (const name of readdirSync(path).sort()) add(join(source, name))
  }
  sources.forEach(add)
  return hash.digest('hex')
}
