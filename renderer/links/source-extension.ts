import type { LinkEntry, NodePick } from '../../shared/contract/links'
import type { SourceRange } from '../../shared/links/outline'
import { call } from '../bridge'
import type { SourceExtension, SourceSpot } from '../debugger/source/extensions'
import type { monaco } from '../editor/types'
import { isLive } from '../shell/targets'
import type { MenuItem } from '../ui/menu-items'
import { withProgress } from '../ui/progress'
import { draftLink } from './custom-link'
import { type ActionKind, actionIcons, actionLabels, askForLink, type Spot } from './link-dialog'
import { useLinks } from './store'

const actions: ActionKind[] = ['collect', 'count', 'log', 'pause']
const labelLength = 52

const hints: Record<NodePick['kind'], string> = {
  method: 'It can use the parameters, this, and value for the result.',
  statement: 'It can use the variables there.',
  call: 'It can use the variables there, receiver, and value for the result.',
  assignment: 'It can use the variables there, newValue and oldValue.',
  read: 'It can use the variables there, and value.',
  return: 'It can use the variables there, and value.',
}

function labelOf({ kind, source, within }: NodePick): string {
  const text = kind === 'method' && within !== '(anonymous)' ? within : source.replace(/\s+/g, ' ')
  const short = text.length > labelLength ? `${text.slice(0, labelLength)}…` : text
  return `${kind === 'method' ? 'Whole function' : kind.replace(/^./, (first) => first.toUpperCase())}: ${short}`
}

function reaches({ endLine, endColumn }: SourceRange, line: number, column: number): boolean {
  return endLine > line || (endLine === line && endColumn >= column)
}

/** The nodes around the spot, and the smallest of them that has all of the selection. */
async function picksFor(target: string, { file, line, column, selection }: SourceSpot) {
  const picks = await call('links.nodesAt', { target, file, line, column })
  const covering = picks.findIndex(
    ({ range }) => !selection || reaches(range, selection.endLineNumber, selection.endColumn),
  )
  return { picks, chosen: Math.max(covering, 0) }
}

async function linkAt(target: string, spot: SourceSpot, action: ActionKind): Promise<void> {
  const { picks, chosen } = await withProgress('Reading the code…', () => picksFor(target, spot))
  const spots = picks.map(
    (pick): Spot => ({
      label: labelOf(pick),
      kind: pick.kind,
      hint: hints[pick.kind],
      add: (behaviour) => call('links.addInSource', { target, pick, ...behaviour }),
    }),
  )
  const within = picks[0]?.within ?? ''
  await askForLink({
    title: `Link in ${within}`,
    spots,
    chosen,
    actions,
    action,
    chest: within.replace(/^.*\.|[()#]/g, ''),
  })
}

async function draftAt(target: string, spot: SourceSpot): Promise<void> {
  const { picks, chosen } = await picksFor(target, spot)
  await draftLink({ target, pick: picks[chosen] as NodePick })
}

function linksOn({ file, line }: SourceSpot): LinkEntry[] {
  return useLinks
    .getState()
    .links.filter(({ ranges }) => ranges.some((range) => range.file === file && range.line === line))
}

function menuItems(spot: SourceSpot): MenuItem[] {
  const { target } = spot
  const removals = linksOn(spot).map(({ id, title, detail }) => ({
    label: `Remove ${title}`,
    detail,
    icon: 'trash',
    run: () => call('links.remove', { id }),
  }))
  const additions: MenuItem[] =
    target && isLive(target)
      ? [
          ...actions.map((action) => ({
            label: `${actionLabels[action]}…`,
            icon: actionIcons[action],
            run: () => linkAt(target, spot, action),
          })),
          'separator',
          {
            label: 'Custom link…',
            icon: 'code',
            run: () => withProgress('Finding the function…', () => draftAt(target, spot)),
          },
        ]
      : [{ label: 'No program is running', disabled: true }]
  return [
    {
      label: 'Link',
      icon: 'link',
      items: () => (removals.length > 0 ? [...additions, 'separator', ...removals] : additions),
    },
  ]
}

/** Names come from the program, and Monaco's hovers are Markdown. */
const asText = (text: string): string =>
  text.replace(/[^\w\s]/g, (mark) => (mark < '\x7f' ? `\\${mark}` : mark))

function decorationOf(
  { title, detail, enabled }: LinkEntry,
  range: SourceRange,
): monaco.editor.IModelDeltaDecoration {
  const { line, column, endLine, endColumn } = range
  return {
    // Of a node with many lines, such as a whole method, only the first is marked.
    range: {
      startLineNumber: line,
      startColumn: column,
      endLineNumber: line,
      endColumn: endLine === line ? endColumn : Number.MAX_SAFE_INTEGER,
    },
    options: {
      inlineClassName: enabled ? 'linked-code' : 'linked-code-off',
      hoverMessage: { value: asText(`Link on ${title}: ${detail}${enabled ? '' : ' (disabled)'}`) },
    },
  }
}

export const sourceExtension: SourceExtension = {
  menuItems,
  subscribe: (refresh) => useLinks.subscribe(refresh),
  decorations: (file) =>
    useLinks
      .getState()
      .links.flatMap((link) =>
        link.ranges.filter((range) => range.file === file).map((range) => decorationOf(link, range)),
      ),
}
