import { create } from 'zustand'
import type { LinkEntry } from '../../shared/contract/links'
import { call, on } from '../bridge'

/** Hit counts stand apart, since they change often and only their tags show them. */
export const useLinks = create<{ links: LinkEntry[] }>(() => ({ links: [] }))
export const useHits = create<Record<string, number>>(() => ({}))

export async function followLinks(): Promise<void> {
  const update = (links: LinkEntry[]) => {
    useHits.setState(Object.fromEntries(links.map(({ id, hits }) => [id, hits])), true)
    useLinks.setState({ links })
  }
  on('links.changed', update)
  on('links.hits', (hits) => useHits.setState(Object.fromEntries(hits)))
  update(await call('links.list'))
}
