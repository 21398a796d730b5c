import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { packageRoot } from '../launcher/package-root'
import { runTool, type ToolOptions } from '../launcher/terminal'

/** Runs a package's command through our own Node, which needs no shell on any platform. */
export function runPackage(name: string, args: string[], options?: ToolOptions): Promise<void> {
  const folder = join(packageRoot, 'node_modules', name)
  const { bin } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'))
  const script = typeof bin === 'string' ? bin : Object.values<string>(bin)[0]
  return runTool(process.execPath, [join(folder, String(script)), ...args], { cwd: packageRoot, ...options })
}
