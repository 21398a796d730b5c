export const chestLimits = {
  /** Characters in a chest's name or an entry's key. */
  nameLength: 100_000,
  /** Entries that the tree lists, in all chests together. Further ones stay in their program, unlisted. */
  entries: 2_000_000,
  /** Chests that the tree lists. */
  chests: 10_000,
  /** Changes in one message between a target and the workbench. */
  batchChanges: 2000,
  /** Milliseconds for which a program's changes are gathered into one message. */
  batchDelay: 40,
  /** Steps that Undo can take back. Values removed in these steps stay in memory. */
  undoSteps: 100,
  /** Chests named in the tags of one value. */
  tags: 5,
  /** Entries that one drop, Load or Paste brings into a target. */
  broughtEntries: 1000,
} as const
