import { readFileSync } from 'node:fs'
import { dirname, join, resolve } from 'node:path'
import { fileURLToPath } from 'node:url'

/** This file and every bundle that holds it lie two folders deep. */
export const packageRoot: string = resolve(dirname(fileURLToPath(import.meta.url)), '..', '..')

export function packageVersion(): string {
  return JSON.parse(readFileSync(join(packageRoot, 'package.json'), 'utf8')).version
}
