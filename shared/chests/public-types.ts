/** Any string that is not blank, or a number, which is taken as a string. */
export type ChestKey = string | number

export interface PutOptions<Result> {
  /** Called, in place of the error, when another value has the key. */
  ifPresent?: () => Result
}

/** The calls that `Chest` passes on to its default chest. */
export interface ChestValues {
  /** Stores under `<chest name>_1`, `_2`, …, and gives the key. A value that is there already is renamed. */
  add(value: unknown): string
  /** Stores under `key`, and gives it. Throws `ChestKeyAlreadyInUseError` if another value has the key. */
  put<Result = never>(key: ChestKey, value: unknown, options?: PutOptions<Result>): string | Result
  /** The value itself; `undefined` once a weak value is collected. Throws `KeyNotFoundError`. */
  at<Value = unknown>(key: ChestKey): Value
  /** A copy, without the values that are collected or not in this process. */
  contents(): Map<string, unknown>
  /** Throws `KeyNotFoundError`. */
  remove(value: unknown): void
  /** Throws `ObjectNotInChestError`. */
  removeNamed(key: ChestKey): void
}

export interface Chest extends ChestValues {
  readonly name: string
  /** Throws `ChestKeyAlreadyInUseError`. */
  rename(name: ChestKey): void
  /** Like `at`, and brings a copy here when the value is saved or lives in another process. */
  fetch<Value = unknown>(key: ChestKey): Promise<Value>
  has(key: ChestKey): boolean
  keyOf(value: unknown): string | undefined
  /** Throws `ObjectNotInChestError` or `ChestKeyAlreadyInUseError`. */
  renameValue(value: unknown, key: ChestKey): void
  empty(): void
  /** Does nothing to a default chest or the clipboard. */
  delete(): void
  /** Opens an inspector window, if a workbench is attached. Throws `KeyNotFoundError`. */
  inspectAt(key: ChestKey): void
}

/** A weak chest of one value. The next one replaces it. */
export interface Clipboard extends Chest {
  readonly last: unknown
}

export interface ChestEvent {
  type: 'created' | 'updated' | 'removed'
  chest: Chest
}

export type ChestListener = (event: ChestEvent) => unknown

/** All strong chests, or all weak ones. */
export interface ChestTable extends ChestValues {
  /** Throws `ChestKeyAlreadyInUseError`. A chest that another process or run made is adopted. */
  create(name?: ChestKey): Chest
  /** Throws `KeyNotFoundError`. */
  named(name: ChestKey): Chest
  readonly default: Chest
  all(): Chest[]
  dictionary(): Map<string, Chest>
  /** `put`, creating the chest if needed. */
  inChest<Result = never>(
    name: ChestKey,
    key: ChestKey,
    value: unknown,
    options?: PutOptions<Result>,
  ): string | Result
  /** The same calls for chests that do not keep their objects alive. */
  readonly weak: ChestTable
  readonly clipboard: Clipboard
  /** Gives a function that ends the subscription. */
  subscribe(listener: ChestListener): () => void
  unsubscribe(listener: ChestListener): void
}

export interface ChestErrorClass<Instance extends Error> {
  new (message: string): Instance
  readonly prototype: Instance
}
