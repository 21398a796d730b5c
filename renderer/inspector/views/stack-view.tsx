import type { StackLine } from '../../../shared/contract/debugger'
import type { Cause } from '../../../shared/inspector/queries'
import { call } from '../../bridge'
import { Tag } from '../../ui/controls'
import { ValueLine } from '../../values/value-line'
import { extended } from '../paths'
import { useLoaded } from '../use-answer'
import { PlaceLink } from './place-link'
import type { ViewProps } from './view'
import { Awaited } from './view-bar'

async function loadCauses({ id, target, value }: ViewProps): Promise<(Cause & { lines: StackLine[] })[]> {
  const answer = await call('inspector.ask', { id, query: { kind: 'errors', handle: value.handle } })
  if (answer.kind !== 'errors')
    throw new Error(answer.kind === 'failed' ? answer.message : 'The target sent no stack.')
  return Promise.all(
    answer.causes.map(async (cause) => {
      const lines = cause.stack ? await call('debugger.mapStack', { target, stack: cause.stack }) : []
      // A message of one line is in the preview above it.
      return { ...cause, lines: /^\s+at /.test(lines[1]?.text ?? '') ? lines.slice(1) : lines }
    }),
  )
}

export function StackView(view: ViewProps) {
  const { target, path } = view
  const { result, failure } = useLoaded(() => loadCauses(view), view.refreshes)
  if (!result) return <Awaited target={target} failure={failure} />
  return (
    <div className="causes code">
      {result.map(({ relation, value, lines }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: one error can be the cause of several
        <section key={index}>
          <div className="cause-line">
            {relation && <Tag>{relation}</Tag>}
            <ValueLine value={value} path={relation ? extended(path, [relation]) : path} />
          </div>
          {lines.map(({ text, place }, at) => (
            // biome-ignore lint/suspicious/noArrayIndexKey: a recursive call repeats its line
            <div key={at} className="stack-line selectable">
              {place ? (
                <PlaceLink place={place} target={target}>
                  {text.trim()}
                </PlaceLink>
              ) : (
                text.trim()
              )}
            </div>
          ))}
        </section>
      ))}
    </div>
  )
}
