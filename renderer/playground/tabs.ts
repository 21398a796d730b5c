import { create } from 'zustand'
import { persist } from 'zustand/middleware'
import { WorkbenchError } from '../../shared/failure'
import { EditorDocument } from '../editor/editor-document'
import { stored } from '../ui/stored'
import { playgroundWindowLimits } from './limits'

export interface PlaygroundTab {
  id: string
  name: string
  text: string
}

interface PlaygroundTabs {
  tabs: PlaygroundTab[]
  activeId: string
  /** The most recently closed last. */
  closed: PlaygroundTab[]
}

const newTab = (name: string): PlaygroundTab => ({ id: crypto.randomUUID(), name, text: '' })

const areTabs = (found: unknown): found is PlaygroundTab[] =>
  Array.isArray(found) &&
  found.every((tab) => [tab?.id, tab?.name, tab?.text].every((part) => typeof part === 'string'))

export const usePlaygroundTabs = create<PlaygroundTabs>()(
  persist(
    (): PlaygroundTabs => {
      const tab = newTab('Playground')
      return { tabs: [tab], activeId: tab.id, closed: [] }
    },
    stored<PlaygroundTabs>(
      'playground',
      1,
      ({ tabs, closed, activeId }) =>
        areTabs(closed) && areTabs(tabs) && tabs.some(({ id }) => id === activeId),
    ),
  ),
)

const documents = new Map<string, EditorDocument>()

function changeTab(id: string, change: Partial<PlaygroundTab>): void {
  usePlaygroundTabs.setState(({ tabs }) => ({
    tabs: tabs.map((tab) => (tab.id === id ? { ...tab, ...change } : tab)),
  }))
}

export function documentOf(id: string): EditorDocument {
  const text = usePlaygroundTabs.getState().tabs.find((tab) => tab.id === id)?.text
  const document =
    documents.get(id) ?? new EditorDocument(text, { onChange: (next) => changeTab(id, { text: next }) })
  documents.set(id, document)
  return document
}

export function selectTab(id: string): void {
  usePlaygroundTabs.setState({ activeId: id })
}

export function addTab(): void {
  const { tabs } = usePlaygroundTabs.getState()
  let number = 2
  while (tabs.some(({ name }) => name === `Playground ${number}`)) number++
  const tab = newTab(`Playground ${number}`)
  usePlaygroundTabs.setState({ tabs: [...tabs, tab], activeId: tab.id })
}

export function renameTab(id: string, name: string): void {
  if (!name.trim()) throw new WorkbenchError('BlankNameError', 'A playground needs a name.')
  changeTab(id, { name: name.trim() })
}

/** The last tab stays. Says whether the closed one had text, which `reopenTab` brings back. */
export function closeTab(id: string): boolean {
  const { tabs, activeId, closed } = usePlaygroundTabs.getState()
  const at = tabs.findIndex((tab) => tab.id === id)
  const neighbour = tabs[at + 1] ?? tabs[at - 1]
  if (at < 0 || !neighbour) return false
  const worthKeeping = tabs.filter((tab) => tab.id === id && tab.text.trim())
  usePlaygroundTabs.setState({
    tabs: tabs.toSpliced(at, 1),
    activeId: activeId === id ? neighbour.id : activeId,
    closed: [...closed, ...worthKeeping].slice(-playgroundWindowLimits.closedTabs),
  })
  const document = documents.get(id)
  documents.delete(id)
  // Once the editor has moved on to the neighbour.
  setTimeout(() => document?.dispose())
  return worthKeeping.length > 0
}

export function reopenTab(): void {
  const { tabs, closed } = usePlaygroundTabs.getState()
  const tab = closed.at(-1)
  if (tab) usePlaygroundTabs.setState({ tabs: [...tabs, tab], activeId: tab.id, closed: closed.slice(0, -1) })
}
