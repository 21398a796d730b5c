import { type ComponentType, useRef } from 'react'
import type { Inspection } from '../../shared/contract/inspector'
import { runCommand } from '../shell/commands'
import { contextAt } from '../shell/subjects'
import { Boundary } from '../ui/boundary'
import { IconButton } from '../ui/controls'
import { Tabs } from '../ui/tabs'
import { EditList } from './editing/edit-list'
import { CustomView } from './views/custom-view'
import { SearchView } from './views/search-view'
import type { ViewProps } from './views/view'
import { views } from './views/views'

interface Props {
  inspection: Inspection
  view: Omit<ViewProps, 'active'>
  ended: boolean
  chosen: string | undefined
  onChoose(tab: string): void
}

/** A view is built when its tab is first opened, and then kept, so that it outlasts the program. */
export function ViewTabs({ inspection, view, ended, chosen, onChoose }: Props) {
  const { value, traits } = view
  const opened = useRef(new Set<string>()).current
  const standing = (id: string, Component: ComponentType<ViewProps>) => ({
    id,
    label: id,
    draw: (props: ViewProps) => <Component {...props} />,
  })
  const tabs = [
    // A tab that is open stays, even if the collection is empty for a moment.
    ...views
      .filter(({ title, applies }) => opened.has(title) || applies(value, traits))
      .map(({ title, Component }) => standing(title, Component)),
    ...traits.customViews.map((title) => ({
      id: `custom ${title}`,
      label: title,
      draw: (props: ViewProps) => <CustomView {...props} title={title} />,
    })),
    ...(value.identity === undefined ? [] : [standing('Search', SearchView)]),
  ]
  if (inspection.edits.length > 0 || chosen === 'Edits') {
    tabs.push({
      id: 'Edits',
      label: `Edits (${inspection.edits.length})`,
      draw: () => <EditList inspection={inspection} ended={ended} />,
    })
  }
  const active = (tabs.find(({ id }) => id === chosen) ?? tabs[0])?.id ?? ''
  opened.add(active)

  return (
    <div className="fill">
      <Tabs label="Views" tabs={tabs} active={active} onSelect={onChoose}>
        <span className="spacer" />
        <IconButton
          icon="refresh"
          label="Refresh"
          disabled={ended}
          onClick={(event) => runCommand('inspector.refresh', contextAt(event.currentTarget))}
        />
      </Tabs>
      {tabs
        .filter(({ id }) => opened.has(id))
        .map(({ id, label, draw }) => (
          <div key={id} className="fill view" role="tabpanel" aria-label={label} hidden={id !== active}>
            <Boundary name={`The view “${label}”`}>{draw({ ...view, active: id === active })}</Boundary>
          </div>
        ))}
    </div>
  )
}
