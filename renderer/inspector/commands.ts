import { call } from '../bridge'
import { runExcerpt } from '../playground/run'
import { type Command, command } from '../shell/commands'
import type { Subjects } from '../shell/subjects'
import { isLive } from '../shell/targets'
import { copyPath, copyValue } from './copying'
import { extended } from './paths'
import { openInspector, useInspections } from './store'

const onValue = { needs: ['value'], menus: ['value'] as string[] } as const
const lives = ({ value }: Pick<Subjects, 'value'>) => isLive(value.value.target)
// It needs more than the main window's command on the same key does, and so gets the key.
const inWindow = { needs: ['inspector', 'results'] } as const

export const inspectorCommands: Command[] = [
  command({
    ...onValue,
    id: 'value.inspect',
    title: 'Inspect',
    icon: 'inspect',
    keys: ['Mod+I'],
    group: 1,
    run({ value }) {
      if (!lives({ value })) throw new Error('This value cannot be opened: its program has ended.')
      return openInspector(value)
    },
  }),
  command({
    id: 'inspector.inspectKey',
    title: 'Inspect the key',
    needs: ['node', 'value'],
    menus: ['value'],
    group: 1,
    when: ({ node }) => node.slot?.row.key?.expandable === true,
    enabled: lives,
    run({ node: { slot }, value: { path } }) {
      if (!slot?.row.key) return undefined
      const map = { ...path, steps: path.steps.slice(0, -1) }
      const { index } = slot
      return openInspector({
        value: slot.row.key,
        path: extended(map, [`key ${index}`], ['[...', `.keys()][${index}]`]),
      })
    },
  }),
  command({
    ...onValue,
    id: 'value.copyLiteral',
    title: 'Copy as JavaScript',
    icon: 'copy',
    keys: ['Mod+C'],
    group: 7,
    enabled: lives,
    // Selected text is the system's to copy.
    when: ({ portal = window }) => portal.getSelection()?.isCollapsed !== false,
    run: ({ value }) => copyValue(value, 'literal'),
  }),
  command({
    ...onValue,
    id: 'value.copyJson',
    title: 'Copy as JSON',
    group: 7,
    enabled: lives,
    run: ({ value }) => copyValue(value, 'json'),
  }),
  command({
    ...onValue,
    id: 'value.copyPath',
    title: 'Copy path',
    group: 7,
    run: ({ value }) => copyPath(value),
  }),

  command({
    ...inWindow,
    id: 'inspector.evaluate',
    title: 'Evaluate in the object',
    icon: 'play',
    keys: ['F5'],
    run: ({ inspector: { evaluator }, results }) =>
      evaluator && runExcerpt(evaluator, evaluator.all(), results),
  }),
  command({
    ...inWindow,
    id: 'inspector.search',
    title: 'Search inside the object',
    icon: 'search',
    keys: ['Mod+F'],
    when: ({ editor, inspector }) => !editor && inspector.inspection.value.identity !== undefined,
    run: ({ inspector }) => inspector.show('Search'),
  }),
  command({
    ...inWindow,
    id: 'inspector.refresh',
    title: 'Refresh the views',
    icon: 'refresh',
    keys: ['Mod+R'],
    run: ({ inspector }) => inspector.refresh(),
  }),
  command({
    id: 'inspector.closeAll',
    title: 'Close all inspectors',
    menus: ['View'],
    group: 9,
    enabled: () => useInspections.getState().inspections.length > 0,
    run: () =>
      Promise.all(useInspections.getState().inspections.map(({ id }) => call('inspector.close', { id }))),
  }),
]
