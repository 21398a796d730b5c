import type { Part } from '../../../shared/contract/links'
import type { Owner } from '../../../shared/values/value'
import { describeClass, partOf } from '../code/classes'
import type { Located } from '../code/code'
import { HeapSearch } from '../code/heap'
import type { LinkedTarget } from '../linked-target'
import { slotNameOf, variableOf } from '../syntax/names'
import { isClass } from '../syntax/tree'

/** A function object that can be given a wrapper. */
export interface LiveFunction<Source extends Located> {
  source: Source
  handle: string
  holders: { handle: string; key: string }[]
  /** For a `#private` method. */
  member?: { name: string; part: Part; class: string; static: boolean }
}

/** Finds, for functions of one script, the closures that exist now and that some slot or variable holds. `thorough` looks for the slots among all objects. */
export async function liveFunctionsOf<Source extends Located>(
  linked: LinkedTarget,
  sources: Source[],
  owner: Owner,
  thorough = true,
): Promise<LiveFunction<Source>[]> {
  const { target, code } = linked
  const [first] = sources
  if (!first) return []
  const search = new HeapSearch(target, code, first.script, owner)
  const closures = await search.closuresOf(sources.map(({ found }) => found))
  const live: LiveFunction<Source>[] = []
  for (const [index, source] of sources.entries()) {
    const { found } = source
    const key = slotNameOf(found)
    const inClass = found.member?.type === 'MethodDefinition' ? found.member : undefined
    for (const handle of closures[index] ?? []) {
      if (inClass?.key.type === 'PrivateIdentifier') {
        const { start, end } = found.ancestors.findLast(isClass) ?? found.node
        const [declarer] = await search.classesWithText(found.script.lines.text.slice(start, end))
        if (!declarer) continue
        await describeClass(target, code, declarer)
        live.push({
          source,
          handle,
          holders: [],
          member: { name: key as string, part: partOf(found), class: declarer, static: inClass.static },
        })
        continue
      }
      const variable = variableOf(found)
      const holders = await search.holdersOf(handle, key, thorough && !inClass)
      if (holders.length > 0 || variable !== undefined) live.push({ source, handle, holders })
    }
  }
  return live
}
