import type { Attachment, LinkState } from './behaviour'
import type { Hit } from './hit'

/** The links that are running, outermost first. */
const activations: LinkState[] = []
let depth = 0

/** A time limit ends code without its `finally` blocks. Call this only with none of the program on the stack. */
export function forgetActivations(): void {
  for (const link of activations) link.running = false
  activations.length = 0
  depth = 0
}

function enter(attachment: Attachment, hit: Hit): boolean {
  const { link, admits } = attachment
  if (attachment.silent || link.running || (attachment.metalevel && depth > 0)) return false
  if (admits !== undefined && !admits(hit.owner)) return false
  link.wake()
  link.running = true
  activations[depth++] = link
  return true
}

function leave(link: LinkState): void {
  link.running = false
  depth--
}

function passes(attachment: Attachment, hit: Hit): boolean {
  if (attachment.test !== undefined && !attachment.test(hit)) return false
  attachment.link.hits++
  attachment.onFire?.()
  return true
}

/** What a link throws is the link's fault, and never reaches the program. */
export function fire(attachments: readonly Attachment[], hit: Hit): void {
  for (let index = 0; index < attachments.length; index++) {
    const attachment = attachments[index] as Attachment
    if (!enter(attachment, hit)) continue
    try {
      if (passes(attachment, hit)) attachment.run(hit)
    } catch (error) {
      attachment.link.fail(error)
    } finally {
      leave(attachment.link)
    }
  }
}

/** Gives the link's result, or that of `original` when the link does not fire or fails. */
export function fireInstead(attachment: Attachment, hit: Hit, original: () => unknown): unknown {
  if (!enter(attachment, hit)) return original()
  let outcome: { threw: boolean; value: unknown } | undefined
  const proceed = (...given: unknown[]): unknown => {
    if (given.length > 0) hit.override(given)
    try {
      outcome = { threw: false, value: original() }
      return outcome.value
    } catch (error) {
      outcome = { threw: true, value: error }
      throw error
    }
  }
  const once = (): unknown => {
    if (outcome?.threw) throw outcome.value
    return outcome ? outcome.value : proceed()
  }
  hit.proceed = proceed
  hit.originalValue = once
  try {
    if (passes(attachment, hit)) return attachment.run(hit)
  } catch (error) {
    // The program's own exception passes through.
    if (!outcome?.threw || outcome.value !== error) attachment.link.fail(error)
  } finally {
    leave(attachment.link)
  }
  return once()
}
