import { join } from 'node:path'
import { runApp } from '../launcher/app-process'
import { exitWith, launch } from '../launcher/launch'
import { packageRoot } from '../launcher/package-root'
import { environmentFor } from '../launcher/request'
import { findElectron } from '../launcher/runtime'
import { requireDisplay, sandboxFlags } from '../launcher/system'
import { runTool, setupError } from '../launcher/terminal'
import { buildApp } from './app'
import { bundleForNode } from './node-bundle'
import { buildPackage } from './package'
import { ensureSystemPackages } from './system-packages'
import { runPackage } from './tools'

// npm runs scripts in the package's folder, but a path on the command line is meant from where it was typed.
const typedIn = process.env.INIT_CWD ?? process.cwd()

async function readyElectron(purpose: 'app' | 'tests', source?: string): Promise<string> {
  const electron = await findElectron({ source, mayFallBack: true })
  await ensureSystemPackages(electron, purpose)
  return electron
}

async function runScript(part: string, entry: string, args: string[]): Promise<void> {
  const env = { ...process.env, CHEST_ELECTRON: await readyElectron('tests') }
  await bundleForNode({ entry, part, file: 'index.js', checkoutOnly: true })
  const script = join(packageRoot, 'out', part, 'index.js')
  await runTool(process.execPath, ['--expose-gc', script, ...args], { cwd: typedIn, env })
}

const tasks: Record<string, (args: string[]) => Promise<void>> = {
  start: (args) =>
    launch(args, typedIn, async ({ request, electron: source }) => {
      const electron = await readyElectron('app', source)
      await buildApp()
      requireDisplay('npm start')
      await runApp(electron, request)
    }),

  dev: (args) =>
    launch(args, typedIn, async ({ request, electron: source }) => {
      const electron = await readyElectron('app', source)
      requireDisplay('npm run dev')
      await runPackage('electron-vite', ['dev', '--watch', '--', ...sandboxFlags()], {
        env: { ...environmentFor(request), ELECTRON_EXEC_PATH: electron },
      })
    }),

  async test(args) {
    const env = { ...process.env, CHEST_ELECTRON: await readyElectron('tests') }
    await buildPackage()
    await runPackage('vitest', ['run', '--config', 'test/vitest.config.ts', ...args], { env })
  },

  build: buildPackage,
  lint: (args) => runPackage('@biomejs/biome', ['check', '--error-on-warnings', ...args]),
  typecheck: (args) => runPackage('typescript', ['--project', 'tsconfig.json', ...args]),
  bench: (args) => runScript('bench', 'test/bench/run.ts', args),
  screenshots: (args) => runScript('screenshot-script', 'test/screenshots/run.ts', args),
  soak: (args) => runScript('soak', 'test/bench/soak.ts', args),
}

export async function runTask(name: string, args: string[]): Promise<void> {
  // These describe our package and script, and a program that the app launches would take them for its own.
  for (const variable of Object.keys(process.env)) {
    if (/^npm_(package|lifecycle)_/.test(variable)) delete process.env[variable]
  }
  const task = tasks[name]
  await (task ? task(args) : Promise.reject(setupError(`There is no task ${name}.`))).catch(exitWith)
}
