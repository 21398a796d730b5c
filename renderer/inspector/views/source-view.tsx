import { call } from '../../bridge'
import { indentOf, outdented } from '../editing/indentation'
import { useLoaded } from '../use-answer'
import { PlaceLink } from './place-link'
import { ReadOnlyText } from './read-only-text'
import type { ViewProps } from './view'
import { Awaited, ViewBar } from './view-bar'

export function SourceView({ id, target, value, refreshes }: ViewProps) {
  const { result, failure } = useLoaded(
    () => call('inspector.source', { id, handle: value.handle }),
    refreshes,
  )
  if (!result) return <Awaited target={target} failure={failure} />
  const { source, place, whyNoPlace } = result
  return (
    <div className="fill">
      <ReadOnlyText
        label="Source"
        text={outdented(source, indentOf(source))}
        language="typescript"
        options={{ lineNumbers: 'off', wordWrap: 'on', wrappingIndent: 'indent' }}
      />
      <ViewBar>
        {place ? (
          <PlaceLink place={place} target={target}>
            Go to {place.file.split(/[\\/]/).at(-1)}:{place.line}
          </PlaceLink>
        ) : (
          <span className="muted ellipsis">{whyNoPlace ?? 'It does not come from a file.'}</span>
        )}
      </ViewBar>
    </div>
  )
}
