import type { ComponentType } from 'react'
import type { ChestView, EntryView } from '../../shared/chests/records'
import type { Comparison } from '../../shared/contract/chests'

/**
 * What another feature adds to the chest tree. For its menus, declare commands in `chest`, `chestEntry` or
 * `chestTree`.
 */
export interface TreeExtension {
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
