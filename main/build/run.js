// The entry of every npm script. Plain JavaScript with no dependency, since it runs before anything is installed.
import { spawnSync } from 'node:child_process'
import { existsSync, lstatSync, readFileSync, rmSync } from 'node:fs'
import { join } from 'node:path'
import { fileURLToPath, pathToFileURL } from 'node:url'

const root = fileURLToPath(new URL('../..', import.meta.url))
const modules = join(root, 'node_modules')

/**
 * @param {string} file
 * @returns {Record<string, { version?: string, optional?: boolean, devOptional?: boolean }>}
 */
function packagesIn(file) {
  return existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')).packages : {}
}

function isInstalled() {
  // npm writes this record last, so an install that was cut off does not count.
  const installed = packagesIn(join(modules, '.package-lock.json'))
  return Object.entries(packagesIn(join(root, 'package-lock.json'))).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  )
}

function install() {
  console.error('Installing the packages…')
  // Said outright, since an `npm install --global` or NODE_ENV=production around us would be inherited.
  const command =
    'npm ci --global=false --dry-run=false --include=dev --ignore-scripts --no-audit --no-fund --loglevel=error'
  const { status } = spawnSync(command, { cwd: root, shell: true, stdio: ['ignore', 2, 2] })
  if (status !== 0) process.exit(status ?? 1)
}

const [major = 0, minor = 0] = process.versions.node.split('.').map(Number)
if (!(major > 22 || (major === 22 && minor >= 12) || (major === 20 && minor >= 19))) {
  console.error(`Chest Workbench needs Node 20.19, 22.12 or later, and this is ${process.version}.`)
  process.exit(1)
}

// Without that flag npm links its temporary clone into the global folder, then deletes the clone.
const { _PACOTE_NO_PREPARE_: isFromGit, npm_config_global, npm_config_install_links } = process.env
if (isFromGit && npm_config_global === 'true' && npm_config_install_links !== 'true') {
  console.error(
    'To install globally from git, npm needs one more flag: npm install --global --install-links URL',
  )
  process.exit(1)
}

// A linked node_modules belongs to another checkout, which an install here would empty.
const isLinked = lstatSync(modules, { throwIfNoEntry: false })?.isSymbolicLink()
if (!isLinked && !isInstalled()) install()

const { build, stop } = await import('esbuild')
const outfile = join(root, 'out', 'tasks', `${process.pid}.js`)
await build({
  entryPoints: [join(root, 'main', 'build', 'tasks.ts')],
  outfile,
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
})
await stop()
const { runTask } = await import(pathToFileURL(outfile).href).finally(() => rmSync(outfile))
await runTask(process.argv[2], process.argv.slice(3))
