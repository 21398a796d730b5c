import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { packageRoot } from '../launcher/package-root'
import { runTool, type ToolOptions } from '../launcher/terminal'

export function scriptOf(name: string): string {
  const folder = join(packageRoot, 'node_modules', name)
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  const script = typeof bin === 'string' ? bin : Object.values<string>(bin)[0]
  return join(folder, String(script))
}

/** Runs a package's command through our own Node, which needs no shell on any platform. */
export function runPackage(name: string, args: string[], options?: ToolOptions): Promise<void> {
  return runTool(process.execPath, [scriptOf(name), ...args], { cwd: packageRoot, ...options })
}
