import { releaseInherited } from '../values/owner'
import type { Result, Results } from './results'

const key = 'results.1'
/** Keeps the list well within what the storage takes. */
const keptCodeLength = 2000

/** Brings finished results back after the page has crashed or reloaded. Their values are still held in the targets. */
export function keepAcrossReloads({ store }: Results): void {
  const results: Result[] = JSON.parse(sessionStorage.getItem(key) ?? '[]')
  store.setState({ results })
  releaseInherited(results.map(({ owner }) => owner))
  store.subscribe((state) => {
    const finished = state.results
      .filter(({ status }) => status.state === 'returned' || status.state === 'threw')
      .map((result) => ({ ...result, code: result.code.slice(0, keptCodeLength) }))
    sessionStorage.setItem(key, JSON.stringify(finished))
  })
}
