import { useMemo } from 'react'
import { call } from '../../bridge'
import { extended } from '../paths'
import { useAnswer, useLoaded } from '../use-answer'
import type { ViewProps } from './view'
import { Awaited } from './view-bar'
import { views } from './views'

/** What a class's view gives is shown in the richest form that fits it. */
const richestFirst = ['Picture', 'Table', 'Plot', 'Items', 'Text', 'Slots']

export function CustomView({ title, ...view }: ViewProps & { title: string }) {
  const { id, target, refreshes } = view
  const { result, failure } = useLoaded(() => call('inspector.runView', { id, title }), refreshes)
  const summary = useAnswer(view, result && { kind: 'summary', handle: result.handle }, { once: true })
  const path = useMemo(() => extended(view.path, [title]), [view.path, title])
  if (failure !== undefined)
    return <Awaited target={target} failure={`The view “${title}” failed: ${failure}`} />
  if (!summary.answer) return <Awaited target={target} failure={summary.failure} />

  const { value, traits } = summary.answer
  const fitting = views.filter(({ applies }) => applies(value, traits))
  const [richest] = richestFirst.flatMap((wanted) => fitting.filter((each) => each.title === wanted))
  return (
    richest && <richest.Component key={value.handle} {...view} value={value} traits={traits} path={path} />
  )
}
