import type { NodePick, SourceLink } from '../../../shared/contract/links'
import { refusal } from '../../../shared/links/refusal'
import type { Owner } from '../../../shared/values/value'
import type { LoadedScript } from '../../debugger/api'
import type { Run } from '../../parts'
import { withOwner } from '../code/heap'
import type { LinkedTarget } from '../linked-target'
import { inlineCondition, methodCondition } from './conditions'
import { type LiveFunction, liveFunctionsOf } from './live-functions'
import { type Level, levelsAt, matchesOf, spotsOf } from './picks'

export type Match = Level & { node: number }

const triedSpots = 20

/** The picked node in a loaded script, in each function around it, innermost first. */
export async function findPick(
  linked: LinkedTarget,
  run: Run,
  script: LoadedScript,
  pick: NodePick,
): Promise<Match[]> {
  const { text } = await run('debugger.source', { file: pick.range.file, target: linked.target.id })
  for (const spot of spotsOf(pick, text).slice(0, triedSpots)) {
    const levels = await levelsAt(linked, script, spot)
    const matches = levels.length > 0 ? matchesOf(levels, pick, spot) : []
    if (matches.length > 0) return matches.map(({ level, node }) => ({ ...level, node }))
  }
  throw refusal(`${pick.within} no longer has this code`)
}

export function whyUnreachable(matches: Match[]): string {
  if (matches.some(({ found }) => found.member?.kind === 'constructor'))
    return 'A constructor cannot be replaced while the program runs. Use a collect point or a breakpoint here'
  return 'No object or variable holds this function now, so it cannot be given a linked copy. Use a collect point or a breakpoint here'
}

function notesOn({ source }: LiveFunction<Match>, matches: Match[], live: LiveFunction<Match>[]): string[] {
  const madeAgain = source.found.ancestors.some(
    ({ type }) => type === 'PropertyDefinition' || /Function/.test(type),
  )
  const makerIsLinked = live.some((other) => matches.indexOf(other.source) > matches.indexOf(source))
  return madeAgain && !makerIsLinked && !source.found.member
    ? ['Only the functions made from this code so far are linked, not those made later.']
    : []
}

async function conditionFor(
  linked: LinkedTarget,
  code: string,
  { source, handle }: LiveFunction<Match>,
  owner: Owner,
) {
  const node = source.nodes[source.node]
  if (!node || node.kind === 'method') return methodCondition(linked, code, handle, source, owner)
  return inlineCondition(linked, code, source, node.kind, node.syntax.start)
}

/** Says whether there was a function to put it on. */
export function installMatches(linked: LinkedTarget, link: SourceLink, matches: Match[]): Promise<boolean> {
  const { agent } = linked.target
  return withOwner(linked.target, async (owner) => {
    const live = await liveFunctionsOf(linked, matches, owner)
    const additions = await Promise.all(
      live.map(async (one) => {
        const { handle, holders, member, source } = one
        await agent.call('links.learnFunction', { handle, outline: source.outline })
        const condition =
          link.condition === undefined ? undefined : await conditionFor(linked, link.condition, one, owner)
        const title = source.title === '(anonymous)' ? link.pick.within : source.title
        const { id, enabled, action } = link
        return {
          link: { id, enabled, action, condition },
          handle,
          node: source.node,
          holders,
          member,
          title,
          notes: notesOn(one, matches, live),
        }
      }),
    )
    const outcomes = await Promise.allSettled(
      additions.map((addition) => agent.call('links.addOnNode', addition)),
    )
    await linked.linking.settled()
    const [first] = outcomes
    if (first?.status === 'rejected' && outcomes.every(({ status }) => status === 'rejected'))
      throw first.reason
    return live.length > 0
  })
}
