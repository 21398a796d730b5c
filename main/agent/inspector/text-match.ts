/** A longer text is searched a window at a time. */
export const windowLength = 100_000
/** Longer than any text that can be sought, so that no match is lost between two windows. */
const overlap = 2000

/** Matches this text as it is, in any case. A pattern of the user's own could stall the program. */
export function textPattern(text: string): RegExp {
  return new RegExp(text.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&'), 'i')
}

export function* containsText(text: string, pattern: RegExp): Generator<void, boolean> {
  for (let start = 0; ; start += windowLength) {
    if (pattern.test(text.slice(start, start + windowLength + overlap))) return true
    if (start + windowLength >= text.length) return false
    yield
  }
}
