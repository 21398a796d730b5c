import { closeSync, fsyncSync, mkdirSync, openSync } from 'node:fs'

/** Stored values may hold secrets. */
export const privateFileMode = 0o600

export function makePrivateFolder(path: string): void {
  mkdirSync(path, { recursive: true, mode: 0o700 })
}

/** Makes a rename outlast a power cut. Windows cannot open a folder, and journals its renames. */
export function syncFolder(path: string): void {
  if (process.platform === 'win32') return
  const folder = openSync(path, 'r')
  try {
    fsyncSync(folder)
  } finally {
    closeSync(folder)
  }
}

export function hasCode(error: unknown, ...codes: string[]): boolean {
  return codes.includes((error as NodeJS.ErrnoException | undefined)?.code ?? '')
}
