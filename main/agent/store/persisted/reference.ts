import { WorkbenchError } from '../../../../shared/failure'
import type { OpenVariable } from './open-variable'
import type { PartKey, Path } from './parts'

function checked(key: unknown): PartKey {
  if (typeof key === 'string' || Number.isFinite(key)) return key as PartKey
  throw new WorkbenchError(
    'PersistedPathError',
    `A part is named by a string or a number, not by ${String(key)}.`,
  )
}

export class Reference {
  readonly #variable: () => OpenVariable
  readonly #path: Path

  /** `variable` throws while the variable is not open. */
  constructor(variable: () => OpenVariable, path: Path) {
    this.#variable = variable
    this.#path = path
  }

  get value(): unknown {
    return this.#variable().read(this.#path)
  }

  set value(value: unknown) {
    this.#variable().write(this.#path, value)
  }

  ref(key: PartKey): Reference {
    return new Reference(this.#variable, [...this.#path, checked(key)])
  }

  toggle(): boolean {
    const { value } = this
    if (typeof value !== 'boolean') {
      const part = this.#variable().describe(this.#path)
      throw new WorkbenchError('PersistedPathError', `Cannot toggle ${part}: it is not true or false.`)
    }
    this.value = !value
    return !value
  }

  delete(key: PartKey): boolean {
    return this.#variable().delete([...this.#path, checked(key)])
  }

  watch(listener: (value: unknown) => void): () => void {
    if (typeof listener !== 'function') throw new TypeError('watch needs a function')
    return this.#variable().watch(this.#path, listener)
  }
}
