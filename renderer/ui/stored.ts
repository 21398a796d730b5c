import { createJSONStorage, type PersistOptions } from 'zustand/middleware'
import { messageOf } from '../../shared/failure'
import { reportProblem } from './problems'

/** Options for zustand's `persist`: state that is not usable gives way to the initial one, and a full storage is reported. */
export function stored<State>(
  name: string,
  version: number,
  isUsable: (found: Partial<State>) => boolean,
): PersistOptions<State> {
  const storage = {
    getItem: (key: string) => localStorage.getItem(key),
    removeItem: (key: string) => localStorage.removeItem(key),
    setItem(key: string, text: string) {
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
