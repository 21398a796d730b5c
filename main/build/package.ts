import { chmodSync, writeFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { packageRoot } from '../launcher/package-root'
import { say } from '../launcher/terminal'
import { buildApp } from './app'
import { rebuildStale } from './freshness'
import { bundleForNode } from './node-bundle'
import { buildPublicTypes } from './public-types'

const out = join(packageRoot, 'out')

const builders: Record<string, () => Promise<void> | void> = {
  async launcher() {
    await bundleForNode({ entry: 'main/launcher/index.ts', part: 'launcher', file: 'index.js' })
    chmodSync(join(out, 'launcher', 'index.js'), 0o755)
  },
  async library() {
    await bundleForNode({ entry: 'main/library/index.ts', part: 'library', file: 'index.cjs' })
    // One copy behind both `import` and `require`, so that a program that mixes them has one set of classes.
    const names = Object.keys(createRequire(import.meta.url)(join(out, 'library', 'index.cjs')))
    writeFileSync(join(out, 'library', 'index.js'), `export { ${names.join(', ')} } from './index.cjs'\n`)
  },
  headless: () => bundleForNode({ entry: 'main/headless/index.ts', part: 'headless', file: 'index.js' }),
  types: buildPublicTypes,
}

/** Builds all that the package ships, as far as its sources have changed. */
export async function buildPackage(): Promise<void> {
  await buildApp()
  const parts = Object.fromEntries(Object.keys(builders).map((part) => [part, ['main']]))
  await rebuildStale(parts, async (stale) => {
    say(`Building ${stale.join(', ')}…`)
    for (const part of stale) await builders[part]?.()
  })
}
