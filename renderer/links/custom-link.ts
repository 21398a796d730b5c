import type { CommandInput } from '../../shared/contract'
import { call } from '../bridge'
import { insertIntoPlayground } from '../playground/playground'
import { activateTarget } from '../shell/targets'

/** Writes a link of one's own into the playground, ready to change and run. */
export async function draftLink(input: CommandInput<'links.draft'>): Promise<void> {
  const code = await call('links.draft', input)
  activateTarget('ref' in input ? input.ref.target : input.target)
  await call('app.focusWindow', {})
  insertIntoPlayground(code, { ownLine: true })
}
