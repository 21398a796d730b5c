import { megabyte } from '../snapshot/limits'

export const formatLimits = {
  /** Bytes in a JSON or STON file, read or written. */
  textFileSize: 64 * megabyte,
  /** Bytes in a .chest file, read or written. */
  chestFileSize: 400 * megabyte,
  /** Entries that one file makes. An object with more keys is imported as one value. */
  entries: 1_000_000,
  /** Levels of nesting in a JSON or STON file. A .chest file has no such limit. */
  depth: 1000,
  /** Characters in one number in a JSON or STON file. */
  numberLength: 10_000,
} as const
