import { megabyte } from '../../shared/snapshot/limits'

export const storeLimits = {
  /** Milliseconds for which changes are gathered before they are written. */
  saveDelay: 100,
  /** Milliseconds before a failed write is tried again. */
  retryDelay: 5000,
  /** Entries in one file of a chest. A change rewrites that file and no other. */
  segmentEntries: 1000,
  /** Characters of snapshots after which a chest starts another file. */
  segmentSize: megabyte,
  /** Characters from which a snapshot has a file of its own, and is read only when needed. */
  ownFileSize: 64 * 1024,
  /** Comparisons that are open at once. The oldest is closed for a new one. */
  comparisons: 8,
} as const
