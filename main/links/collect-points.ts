import { setTimeout as delay } from 'node:timers/promises'
import { linkLimits } from '../../shared/links/limits'
import { isTargetEnded } from '../cdp/connection'
import type { CollectPoint } from '../debugger/api'
import { withOwner } from './code/heap'
import type { LinkedTarget } from './linked-target'
import { functionsAround } from './syntax/parse'
import { isFunction, pathTo } from './syntax/tree'
import { onOneLine } from './window/conditions'
import { liveFunctionsOf } from './window/live-functions'

const simpleStatements = /^(Expression|Return|Throw|If|Switch|Break|Continue)Statement$|^VariableDeclaration$/

/**
 * Serves a collect point by a link on its statement, which costs a small part of a breakpoint's hit. The
 * breakpoint of a loop's head is hit in every round, so that one stays a breakpoint.
 */
export async function linkCollectPoint(
  linked: LinkedTarget,
  point: CollectPoint,
): Promise<{ remove(): Promise<void> } | undefined> {
  const { target, code, linking } = linked
  const { script } = point
  const id = `point:${point.id}:${crypto.randomUUID()}`
  const remove = async (): Promise<void> => {
    if (!target.connection.closed) await target.agent.call('links.remove', { id })
  }
  try {
    const parsed = await code.parsed(script)
    const offset = parsed.lines.offsetOf(point.position)
    const found = functionsAround(parsed, offset).at(-1)
    // A nested function is made anew by each call of the one around it.
    if (!found || (found.member?.type !== 'MethodDefinition' && found.ancestors.some(isFunction)))
      return undefined
    const statement = pathTo(found.node, offset).findLast(({ type }) =>
      /Statement$|^VariableDeclaration$/.test(type),
    )
    if (!statement || !simpleStatements.test(statement.type)) return undefined
    const located = { script, found }
    const { nodes, outline } = await code.outlined(located)
    const node = nodes.findIndex(({ kind, syntax }) => kind === 'statement' && syntax === statement)
    if (node < 0) return undefined

    const link = { id, enabled: true, action: { kind: 'evaluate' as const, code: onOneLine(point.code) } }
    const attempt = () =>
      withOwner(target, async (owner) => {
        const live = await liveFunctionsOf(linked, [located], owner, false)
        for (const { handle, holders, member } of live) {
          await target.agent.call('links.learnFunction', { handle, outline })
          await target.agent.call('links.addOnNode', {
            link,
            handle,
            node,
            holders,
            member,
            title: 'a collect point',
            notes: [],
          })
        }
        await linking.settled()
        return live.length > 0
      })
    // A point is offered as soon as its script is parsed, which may be before the function is made.
    const taken =
      (await attempt()) ||
      (await delay(linkLimits.collectPointRetry, undefined, { ref: false }).then(attempt))
    return taken ? { remove } : undefined
  } catch (error) {
    if (isTargetEnded(error)) return undefined
    if ((error as Error).name !== 'MetaLinkError') throw error
    await remove() // It cannot be a link, so it stays a breakpoint.
    return undefined
  }
}
