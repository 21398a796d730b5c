import type { Position } from '../api'
import type { Mappings, Segment } from './mappings'
import type { LinedText } from './text'

const samples = 400
const toleratedShare = 0.12
const wordCharacter = /[\w$]/

function characterAt(text: LinedText, position: Position, shift = 0): string {
  const offset = text.offsetOf(position)
  return offset === undefined ? '' : text.text.charAt(offset + shift)
}

function isTorn(text: LinedText, position: Position): boolean {
  if (text.offsetOf(position) === undefined) return true
  return (
    wordCharacter.test(characterAt(text, position, -1)) && wordCharacter.test(characterAt(text, position))
  )
}

/**
 * A map carries no checksum, and file times mean nothing after a copy. But its segments start at the edges of
 * tokens, so in any other text many of them fall inside a word or past the end of a line.
 */
export function isStale(
  mappings: Mappings,
  generated: LinedText,
  originals: ReadonlyMap<number, LinedText>,
): boolean {
  const misses = ({ generated: here, original: there, source }: Segment): boolean => {
    const original = originals.get(source)
    if (!original) return generated.offsetOf(here) === undefined
    if (!isTorn(generated, here) && !isTorn(original, there)) return false
    // Some tools map every character.
    const character = characterAt(generated, here)
    return character === '' || character !== characterAt(original, there)
  }

  const stride = Math.ceil(mappings.length / samples)
  let tried = 0
  let missed = 0
  for (let index = 0; index < mappings.length; index += stride) {
    const segment = mappings.at(index)
    if (segment.source < 0) continue
    tried++
    if (misses(segment)) missed++
  }
  return missed > 2 && missed > tried * toleratedShare
}
