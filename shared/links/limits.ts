export const linkLimits = {
  /** Values that a collecting link stores unless it is given another limit. It then turns itself off. */
  collectedByDefault: 100,
  /** The highest limit that a collecting link can be given. */
  collected: 100_000,
  /** Writes that a slot's history keeps. Older ones are dropped. */
  historyLength: 1000,
  /** Lines that logging links write per report. The rest are counted. */
  logLinesPerReport: 50,
  /** Milliseconds between two reports of hit counts. */
  reportInterval: 100,
  /** Links of one target that the panel lists. */
  listedLinks: 2000,
  /** Nodes of one link that are marked in the editor. */
  markedNodes: 500,
  /** Characters in a script whose functions can be linked or edited. */
  scriptLength: 20_000_000,
  /** Functions made from one piece of source that a link from the editor is put on. */
  closuresPerLink: 20,
  /** Slots of an object above which it is not searched for a function to link. */
  searchedSlots: 1000,
  /** Milliseconds in which a function must be compiled again inside its closure. */
  probeTime: 30_000,
  /** Milliseconds for which a busy program is waited for, before a link or an edit is shown as pending. */
  probePatience: 3000,
  /** Milliseconds after which a collect point whose function did not exist yet is tried once more as a link. */
  collectPointRetry: 1000,
} as const
