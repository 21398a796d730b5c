import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'
import { agentSource } from '../main/build/agent-source.ts'

const root = fileURLToPath(new URL('..', import.meta.url))

export default defineConfig({
  root,
  plugins: [agentSource(root)],
  test: {
    include: ['test/{unit,integration,e2e}/**/*.test.ts'],
    maxWorkers: 2,
    testTimeout: 60_000,
    // A hook may have to build the app first.
    hookTimeout: 240_000,
    expect: { poll: { timeout: 20_000, interval: 20 } },
  },
})
