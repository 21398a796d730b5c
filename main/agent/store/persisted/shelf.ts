import type { Part } from '../../../../shared/contract/store'
import { realGlobal } from '../../values/own-session'
import type { Path } from './parts'

/** An open variable, as the agent sees it from its own bundle. */
export interface ShelvedVariable {
  readonly name: string
  readonly file: string
  outline(): Part
  parts(path: Path, offset: number, count: number): Part[]
  read(path: Path): unknown
  write(path: Path, value: unknown): void
  delete(path: Path): boolean
}

const shelfKey = Symbol.for('chest-workbench.persisted')

/** The variables that are open in this process. The global that holds them exists only while there are some. */
export function openVariables(): ShelvedVariable[] {
  return (Reflect.get(realGlobal(), shelfKey) as ShelvedVariable[] | undefined) ?? []
}

export function setOpenVariables(variables: ShelvedVariable[]): void {
  if (variables.length === 0) Reflect.deleteProperty(realGlobal(), shelfKey)
  else Reflect.defineProperty(realGlobal(), shelfKey, { value: variables, configurable: true })
}

/** The member of `agent.exposed` that the library calls after a change. */
export const changeSignal = 'persistedChanged'
