/** The keys by which a reference can reach into a value. */
export type KeyIn<Value> =
  Value extends ReadonlyMap<infer Key, unknown>
    ? Key & (string | number)
    : Value extends readonly unknown[]
      ? number
      : Value extends object
        ? [keyof Value] extends [never]
          ? string
          : keyof Value & (string | number)
        : never

export type PartOf<Value, Key> =
  Value extends ReadonlyMap<unknown, infer Entry>
    ? Entry | undefined
    : Value extends object
      ? Key extends keyof Value
        ? Value[Key]
        : unknown
      : undefined

/** One part of a persisted variable, named by its path. It reads and writes only that part. */
export interface PersistedReference<Value> {
  /** Reads a frozen copy; writes a copy. */
  value: Value
  ref<Key extends KeyIn<Value>>(key: Key): PersistedReference<PartOf<Value, Key>>
  /** Turns `true` into `false` and back, and gives the new value. */
  toggle(this: { value: boolean | undefined }): boolean
  /** Removes a field, a Map's entry, a Set's member or an array's item. Says whether it was there. */
  delete(key: Value extends ReadonlySet<infer Member> ? Member & (string | number) : KeyIn<Value>): boolean
  /** Calls the listener after each change to this part. Gives the function that stops it. */
  watch(listener: (value: Value) => void): () => void
}

export interface PersistedVariable<Value> extends PersistedReference<Value> {
  readonly name: string
  open(): Promise<void>
  /** Resolves once all changes so far are on the disk. */
  flush(): Promise<void>
  /** Resolves once deleted data is in no file any more. */
  compact(): Promise<void>
  close(): Promise<void>
}

export interface PersistedOptions<Value> {
  /** Gives the value of a variable that has no file yet. */
  ifNew: () => Value
  /** The folder for its files. By default `.chests` in the working folder. */
  dir?: string
}
