import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { packageRoot } from '../launcher/package-root'
import { agentSource } from './agent-source'

export interface NodeBundle {
  entry: string
  /** Its folder in out/. */
  part: string
  file: `${string}.js` | `${string}.cjs`
  /** Leaves every package to be found at run time, for a bundle that never leaves the checkout. */
  checkoutOnly?: boolean
}

/** Bundles an entry for plain Node into one file, with the agent's source and all but our `dependencies`. */
export async function bundleForNode({ entry, part, file, checkoutOnly }: NodeBundle): Promise<void> {
  const { build } = await import('vite')
  const { dependencies } = JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8'))
  await build({
    root: packageRoot,
    configFile: false,
    logLevel: 'warn',
    plugins: [agentSource(packageRoot)],
    ssr: checkoutOnly ? { external: true } : { noExternal: true, external: Object.keys(dependencies) },
    build: {
      ssr: entry,
      target: 'node20',
      outDir: join('out', part),
      license: !checkoutOnly && { fileName: 'licenses.md' },
      rolldownOptions: {
        output: {
          format: file.endsWith('.cjs') ? 'cjs' : 'es',
          entryFileNames: file,
          codeSplitting: false,
          // A program sees the names of the library's classes, which bundling would number.
          keepNames: part === 'library',
        },
        transform: { define: file.endsWith('.cjs') ? {} : commonJsNames },
      },
    },
  })
}

/** Bundled CommonJS packages use these, which an ES module lacks. */
const commonJsNames = { __filename: 'import.meta.filename', __dirname: 'import.meta.dirname' }
