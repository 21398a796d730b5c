import { fileURLToPath } from 'node:url'
import { defineConfig } from 'vitest/config'
import { agentSource } from '../main/build/agent-source'

const root = fileURLToPath(new URL('..', import.meta.url))

export default defineConfig({
  root,
  plugins: [agentSource(root)],
  test: {
    include: ['test/{unit,integration}/**/*.test.ts'],
    testTimeout: 60_000,
    hookTimeout: 60_000,
    expect: { poll: { timeout: 20_000, interval: 20 } },
  },
})
