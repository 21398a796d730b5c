import { randomUUID } from 'node:crypto'
import type { EvaluationContext } from '../../shared/contract/playground'
import { WorkbenchError } from '../../shared/failure'
import { parseExactJson } from '../../shared/inspector/exact-json'
import { valueLimits } from '../../shared/values/limits'
import { previewText, type Row, refOf, type ValueRef } from '../../shared/values/value'
import type { Run } from '../parts'
import type { Page, Value } from './types'

/** A property's own name, unless that could pass for a private field's. */
function nameOf({ slot, name }: Row): string {
  return slot.kind === 'property' && !slot.name.startsWith('#') ? slot.name : name
}

function textOf({ value, role }: Row): string {
  return value ? previewText(value.preview) : role === 'hole' ? '<empty>' : '(…)'
}

/** `locate` gives the value's reference when it is first needed. */
export function headlessValue(run: Run, text: string, owner: string, locate: () => Promise<ValueRef>): Value {
  let released = false
  const ref = async (): Promise<ValueRef> => {
    if (released) throw new WorkbenchError('ValueGoneError', 'This value was released.')
    return refOf(await locate())
  }
  return {
    text,
    async page(offset = 0, count = 100) {
      const page: Page = { total: 0, rows: [] }
      do {
        const range = {
          offset: offset + page.rows.length,
          count: Math.min(count - page.rows.length, valueLimits.pageRows),
        }
        const { total, rows } = await run('values.page', { ref: await ref(), owner, ...range })
        page.total = total
        page.rows.push(...rows.map((row) => ({ name: nameOf(row), text: textOf(row) })))
        if (rows.length === 0) break
      } while (page.rows.length < count && offset + page.rows.length < page.total)
      return page
    },
    json: async () =>
      parseExactJson((await run('inspector.copy', { ref: await ref(), format: 'exactJson' })).text),
    evaluate: async (code) => evaluateIn(run, { object: await ref() }, code),
    async release() {
      released = true
      await run('values.release', { owner })
    },
  }
}

export async function evaluateIn(run: Run, context: EvaluationContext, code: string): Promise<Value> {
  const owner = `result:${randomUUID()}`
  try {
    const value = await run('playground.evaluate', { context, code, owner })
    return headlessValue(run, previewText(value.preview), owner, async () => value)
  } catch (error) {
    // What was thrown is held too, and the caller has no way to release it.
    await run('values.release', { owner })
    throw error
  }
}
