import { createJSONStorage, type PersistOptions } from 'zustand/middleware'
import { messageOf } from '../../shared/failure'
import { reportProblem } from './problems'

/** A damaged text has no version. */
function versionIn(text: string | null): number {
  try {
    return Number(JSON.parse(text ?? '{}').version ?? 0)
  } catch {
    return 0
  }
}

/**
 * Options for zustand's `persist`. State that is not usable gives way to the initial one, what a newer release saved
 * is left alone, and a full storage is reported.
 */
export function stored<State>(
  name: string,
  version: number,
  isUsable: (found: Partial<State>) => boolean,
): PersistOptions<State> {
  const isNewer = versionIn(localStorage.getItem(name)) > version
  if (isNewer)
    reportProblem(
      `The ${name} was saved by a newer version. It is left as it is, and changes to it will not be kept.`,
    )
  const storage = {
    getItem: (key: string) => (isNewer ? null : localStorage.getItem(key)),
    removeItem: (key: string) => localStorage.removeItem(key),
    setItem(key: string, text: string) {
      if (isNewer) return
      try {
        localStorage.setItem(key, text)
      } catch (error) {
        reportProblem(`The ${name} could not be saved for the next start: ${messageOf(error)}`)
      }
    },
  }
  return {
    name,
    version,
    storage: createJSONStorage(() => storage),
    merge: (found, initial) => (found && isUsable(found) ? { ...initial, ...found } : initial),
  }
}
