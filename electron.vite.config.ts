import { resolve } from 'node:path'
import react from '@vitejs/plugin-react'
import { defineConfig, type UserConfig } from 'electron-vite'
import { agentSource } from './main/build/agent-source'

const root = import.meta.dirname
const license = { fileName: 'licenses.md' }

// The targets are those of Electron 33, the oldest runtime that the launcher may find.
const parts: UserConfig = {
  main: {
    plugins: [agentSource(root)],
    build: {
      target: 'node20.18',
      license,
      // Chunks lie beside the entry, since code finds the package's root from its own depth.
      rolldownOptions: {
        input: { index: 'main/app/index.ts' },
        output: { chunkFileNames: '[name]-[hash].js' },
      },
    },
  },
  preload: {
    // A sandboxed preload cannot be an ES module.
    build: { target: 'node20.18', rolldownOptions: { input: 'preload/index.ts', output: { format: 'cjs' } } },
  },
  renderer: {
    root: 'renderer',
    plugins: [react()],
    worker: { format: 'es' },
    build: {
      target: 'chrome130',
      license,
      minify: true,
      // The content security policy takes no font or worker from a data: URL.
      assetsInlineLimit: 0,
      chunkSizeWarningLimit: 10_000,
      rolldownOptions: { input: resolve(root, 'renderer/index.html'), checks: { pluginTimings: false } },
    },
  },
}

const wanted = process.env.CHEST_BUILD_PARTS?.split(',') ?? Object.keys(parts)

export default defineConfig(
  Object.fromEntries(Object.entries(parts).filter(([part]) => wanted.includes(part))),
)
