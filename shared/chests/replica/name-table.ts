/** A chest or an entry has up to two names in a process. They differ only where another process came first. */
export interface Named {
  /** The name that this process gave it. */
  usedName: string | undefined
  /** Its name in the tree. */
  listedName: string | undefined
}

export function nameOf(item: Named): string {
  return item.usedName ?? item.listedName ?? ''
}

/** Finds what this process named before what the tree lists, so that no other process can hide it. */
export class NameTable<Item extends Named> {
  readonly used = new Map<string, Item>()
  private readonly listed = new Map<string, Item>()

  get(name: string): Item | undefined {
    return this.used.get(name) ?? this.listed.get(name)
  }

  has(name: string): boolean {
    return this.used.has(name) || this.listed.has(name)
  }

  /** With no names, takes the item out. */
  set(item: Item, usedName?: string, listedName?: string): void {
    if (item.usedName !== undefined && this.used.get(item.usedName) === item) this.used.delete(item.usedName)
    if (item.listedName !== undefined && this.listed.get(item.listedName) === item)
      this.listed.delete(item.listedName)
    item.usedName = usedName
    item.listedName = listedName
    if (usedName !== undefined) this.used.set(usedName, item)
    if (listedName !== undefined) this.listed.set(listedName, item)
  }
}
