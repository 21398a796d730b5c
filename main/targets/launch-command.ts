import { existsSync, readFileSync, statSync } from 'node:fs'
import { createRequire } from 'node:module'
import { delimiter, dirname, isAbsolute, join, resolve } from 'node:path'
import { pathToFileURL } from 'node:url'
import { quote } from 'shell-quote'
import { z } from 'zod'
import type { Launch } from '../../shared/contract/targets'
import { messageOf, WorkbenchError } from '../../shared/failure'
import { nodeBinary, programEnvironment } from './node-binary'

export interface LaunchCommand {
  file: string
  args: string[]
  shell: boolean
  cwd: string
  env: NodeJS.ProcessEnv
}

const manifestSchema = z.object({ scripts: z.record(z.string(), z.string()).default({}) })

export function launchError(message: string): WorkbenchError {
  return new WorkbenchError('LaunchError', message)
}

/** The project's own tsx runs a TypeScript file, where it has one. Else that is left to Node. */
function loaderFor(script: string): string[] {
  if (!/\.[cm]?tsx?$/.test(script)) return []
  const folders = createRequire(script).resolve.paths('tsx') ?? []
  if (!folders.some((folder) => existsSync(join(folder, 'tsx')))) return []
  return ['--import', pathToFileURL(createRequire(script).resolve('tsx')).href]
}

function checkNpmScript(name: string, cwd: string): void {
  const path = join(cwd, 'package.json')
  if (!existsSync(path))
    throw launchError(
      `There is no package.json in ${cwd}. Choose the project's folder as the working folder.`,
    )
  let names: string[]
  try {
    names = Object.keys(
      manifestSchema.parse(JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, ''))).scripts,
    )
  } catch (error) {
    throw launchError(`${path} cannot be read: ${messageOf(error)}`)
  }
  if (!names.includes(name))
    throw launchError(`${path} has no script "${name}". It has: ${names.join(', ') || 'none'}.`)
}

function shellWords(words: string[]): string {
  return process.platform === 'win32'
    ? words.map((word) => `"${word.replaceAll('"', '""')}"`).join(' ')
    : quote(words)
}

/** What to spawn for a launch, after checking what can be checked beforehand. */
export function commandFor({
  kind,
  program,
  args = [],
  cwd: givenCwd,
  env: givenEnv,
}: Launch): LaunchCommand {
  const cwd = resolve(givenCwd || '.')
  if (!statSync(cwd, { throwIfNoEntry: false })?.isDirectory())
    throw launchError(`The working folder ${cwd} does not exist.`)
  const env = { ...programEnvironment(), ...givenEnv }
  const node = nodeBinary()

  if (kind === 'script') {
    const script = resolve(cwd, program)
    if (!existsSync(script) && !existsSync(`${script}.js`)) throw launchError(`There is no file ${script}.`)
    return { file: node, args: [...loaderFor(script), script, ...args], shell: false, cwd, env }
  }

  // As in an npm script, the project's own tools can be named alone. An app's PATH may also lack Node's folder.
  const pathName = Object.keys(env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH'
  env[pathName] = [join(cwd, 'node_modules', '.bin'), env[pathName], isAbsolute(node) ? dirname(node) : '']
    .filter(Boolean)
    .join(delimiter)
  if (kind === 'command')
    return { file: `${program} ${shellWords(args)}`.trim(), args: [], shell: true, cwd, env }
  checkNpmScript(program, cwd)
  return {
    file: `npm run ${shellWords([program, ...(args.length > 0 ? ['--', ...args] : [])])}`,
    args: [],
    shell: true,
    cwd,
    env,
  }
}
