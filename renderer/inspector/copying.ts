import { refOf } from '../../shared/values/value'
import { call } from '../bridge'
import { notify } from '../ui/notices'
import { withProgress } from '../ui/progress'
import type { ShownValue } from '../values/shown-value'
import { counted } from './counts'
import { runJob } from './jobs'
import { codeOf } from './paths'

export async function copyValue({ value }: ShownValue, format: 'json' | 'literal'): Promise<void> {
  const { text, notes } = await withProgress('Copying…', (signal, report) =>
    runJob(
      signal,
      (job) => call('inspector.copy', { ref: refOf(value), format, job }),
      ({ progress }) => report(`Copying… ${counted(progress, 'character')}`),
    ),
  )
  await call('app.writeClipboard', { text })
  const losses = notes.length > 0 ? ` In the copy, ${notes.join('; ')}.` : ''
  notify(`Copied ${counted(text.length, 'character')}.${losses}`)
}

export async function copyPath({ path }: ShownValue): Promise<void> {
  const code = codeOf(path)
  if (code === undefined) throw new Error('No code can reach this value. Store it in a chest to use it.')
  await call('app.writeClipboard', { text: code })
  notify(`Copied ${code.length > 80 ? 'the path' : code}`)
}
