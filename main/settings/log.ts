import { appendFileSync, mkdirSync, renameSync, statSync } from 'node:fs'
import { join } from 'node:path'
import { messageOf } from '../../shared/failure'
import { maxLogBytes, maxProblemLength } from './limits'

export function logFileIn(dataDir: string): string {
  return join(dataDir, 'workbench.log')
}

/** Synchronous, so that the last words before a crash are kept. */
export function appendToLog(dataDir: string, text: string): void {
  const file = logFileIn(dataDir)
  // Text from a target must not forge an entry, nor steer the terminal that shows the file.
  const entry = text
    .slice(0, maxProblemLength)
    .replace(/[^\P{Cc}\n]/gu, ' ')
    .replaceAll('\n', '\n  ')
  try {
    mkdirSync(dataDir, { recursive: true, mode: 0o700 })
    const size = statSync(file, { throwIfNoEntry: false })?.size ?? 0
    if (size > maxLogBytes) renameSync(file, `${file}.old`)
    appendFileSync(file, `${new Date().toISOString()} ${entry}\n`, { mode: 0o600 })
  } catch (error) {
    console.error(`${entry}\n(not written to ${file}: ${messageOf(error)})`)
  }
}
