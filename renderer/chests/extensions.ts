import type { ComponentType } from 'react'
import type { ChestView, EntryView } from '../../shared/chests/records'
import type { Comparison } from '../../shared/contract/chests'

export interface TreeMenuItem {
  title: string
  checked?: boolean
  run(): void | Promise<void>
}

/** What another feature adds to the chest tree. */
export interface TreeExtension {
  /** Items for the menu of a chest, or, without one, for that of the header and the empty space. */
  chestMenu?(chest: ChestView | undefined): TreeMenuItem[]
  /** Items for the menu of the selected entries. */
  entryMenu?(entries: EntryView[]): TreeMenuItem[]
  /** Files were dropped on a chest, or on the empty space. */
  dropFiles?(files: File[], chest: ChestView | undefined): void | Promise<void>
  /** Drawn below the chests. */
  Section?: ComponentType
  /** Shows two entries side by side, in place of the bare verdict on their identity. */
  compare?(left: EntryView, right: EntryView, identity: Comparison): void | Promise<void>
}

export const treeExtensions: TreeExtension[] = []

export function extendChestTree(extension: TreeExtension): void {
  treeExtensions.push(extension)
}
