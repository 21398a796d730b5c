import type { LinkEntry } from '../../shared/contract/links'
import { call } from '../bridge'
import { revealPlace } from '../debugger/source/reveal'
import { command } from '../shell/commands'
import { showHistory } from './history-dialog'
import { useLinks } from './store'

declare module '../shell/subjects' {
  interface Subjects {
    link: LinkEntry
  }
}

/** What a double click on its row does. */
export function openLink(link: LinkEntry): unknown {
  const [range] = link.ranges
  return link.kind === 'history' ? showHistory(link) : range && revealPlace(range, link.target)
}

export const linkCommands = [
  command({
    id: 'links.open',
    title: 'Show the linked code',
    titleFor: ({ link }) => (link.kind === 'history' ? 'Show the history' : 'Show the linked code'),
    icon: 'go-to-file',
    menus: ['link'],
    group: 1,
    needs: ['link'],
    when: ({ link }) => link.kind === 'history' || link.ranges.length > 0,
    run: ({ link }) => openLink(link),
  }),
  command({
    id: 'links.toggle',
    title: 'Enable or disable the link',
    titleFor: ({ link }) => (link.enabled ? 'Disable' : 'Enable'),
    keys: ['Space'],
    menus: ['link'],
    needs: ['link'],
    run: ({ link }) => call('links.setEnabled', { id: link.id, enabled: !link.enabled }),
  }),
  command({
    id: 'links.remove',
    title: 'Remove the link',
    icon: 'trash',
    keys: ['Delete'],
    menus: ['link'],
    group: 9,
    needs: ['link'],
    run: ({ link }) => call('links.remove', { id: link.id }),
  }),
  command({
    id: 'links.removeAll',
    title: 'Remove all links',
    icon: 'close-all',
    menus: ['link', 'Debug'],
    group: 9,
    enabled: () => useLinks.getState().links.length > 0,
    run: () => Promise.all(useLinks.getState().links.map(({ id }) => call('links.remove', { id }))),
  }),
]
