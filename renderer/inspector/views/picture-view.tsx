import { useState } from 'react'
import { inspectorLimits } from '../../../shared/inspector/limits'
import { call } from '../../bridge'
import { Message } from '../../ui/controls'
import { counted } from '../counts'
import { useLoaded } from '../use-answer'
import type { ViewProps } from './view'
import { Awaited, ViewBar } from './view-bar'

/** A multiple of three, so that the parts join as base64. */
const bytesPerPart = 750_000

async function loadPicture({ id, value, traits: { bytes = 0, picture } }: ViewProps): Promise<string> {
  if (bytes > inspectorLimits.pictureBytes) {
    throw new Error(`A picture of more than ${counted(inspectorLimits.pictureBytes, 'byte')} is not shown.`)
  }
  let url = `data:${picture};base64,`
  for (let offset = 0; offset < bytes; offset += bytesPerPart) {
    const answer = await call('inspector.ask', {
      id,
      query: { kind: 'bytes', handle: value.handle, offset, count: bytesPerPart },
    })
    if (answer.kind !== 'bytes')
      throw new Error(answer.kind === 'failed' ? answer.message : 'The target sent no bytes.')
    url += answer.base64
  }
  return url
}

export function PictureView(view: ViewProps) {
  const { result, failure } = useLoaded(() => loadPicture(view), view.refreshes)
  const [size, setSize] = useState('')
  const [damaged, setDamaged] = useState<string>()
  const format = view.traits.picture === 'image/png' ? 'PNG' : 'JPEG'
  if (!result) return <Awaited target={view.target} failure={failure} />
  if (damaged === result)
    return <Message>These bytes start like a {format}, but are no complete picture.</Message>
  return (
    <div className="fill">
      <div className="picture">
        <img
          src={result}
          alt={`The ${format} in these bytes`}
          onLoad={({ currentTarget }) =>
            setSize(`${currentTarget.naturalWidth} × ${currentTarget.naturalHeight}, `)
          }
          onError={() => setDamaged(result)}
        />
      </div>
      <ViewBar>
        <span className="muted">
          {format}, {size}
          {counted(view.traits.bytes ?? 0, 'byte')}
        </span>
      </ViewBar>
    </div>
  )
}
