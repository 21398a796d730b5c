export const chestLimits = {
  /** Characters in a chest's name or an entry's key. */
  nameLength: 100_000,
  /** Entries that the tree lists, in all chests together. Further ones stay in their program, unlisted. */
  entries: 2_000_000,
  /** Chests that the tree lists. */
  chests: 10_000,
  /** Changes in one message between a target and the workbench. */
  batchChanges: 2000,
  /** Characters of names and keys after which such a message is sent, however few changes it has. */
  batchCharacters: 500_000,
  /** Milliseconds for which a program's changes are gathered into one message. */
  batchDelay: 40,
  /** Milliseconds for which a command waits until every target has followed it. A slower one follows later. */
  followTime: 2000,
  /** Milliseconds between two refreshes of the tree while chests keep changing. */
  refreshDelay: 100,
  /** Milliseconds for which the tree waits for a target's previews, before it shows the last ones. */
  previewTime: 300,
  /** Names and keys that completion and Paste's menu offer. */
  offeredNames: 200,
  /** Steps that Undo can take back. Values removed in these steps stay in memory. */
  undoSteps: 100,
  /** Chests named in the tags of one value. */
  tags: 5,
  /** Values that one command stores, loads, pastes or copies into another process. */
  valuesAtOnce: 1000,
} as const
