import { resolve } from 'node:path'
import { build } from 'esbuild'
import type { Plugin } from 'vite'

const moduleName = 'virtual:agent-source'

/** Serves the agent, bundled to one CommonJS script, as a string that main sends into each target. */
export function agentSource(root: string): Plugin {
  return {
    name: 'agent-source',
    resolveId: (id) => (id === moduleName ? `\0${moduleName}` : null),
    async load(id) {
      if (id !== `\0${moduleName}`) return null
      const { outputFiles, metafile } = await build({
        absWorkingDir: root,
        entryPoints: ['main/agent/index.ts'],
        bundle: true,
        write: false,
        metafile: true,
        format: 'cjs',
        platform: 'node',
        target: 'node20',
        minifyWhitespace: true,
        minifySyntax: true,
      })
      for (const input of Object.keys(metafile.inputs)) {
        if (!/^(main\/agent|shared)\//.test(input))
          throw new Error(`The agent may import only main/agent and shared, but imports ${input}`)
        this.addWatchFile(resolve(root, input))
      }
      return `export default ${JSON.stringify(outputFiles[0]?.text)}`
    },
  }
}
