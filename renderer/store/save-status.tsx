import { create } from 'zustand'
import type { SaveStatus } from '../../shared/contract/store'
import { call, on } from '../bridge'
import { counted } from '../chests/wording'
import { Button, Icon, type Tone } from '../ui/controls'
import { attempt } from '../ui/notices'

const useSaveStatus = create<{ status?: SaveStatus }>(() => ({}))

export async function followSaveStatus(): Promise<void> {
  on('store.statusChanged', (status) => useSaveStatus.setState({ status }))
  useSaveStatus.setState({ status: await call('store.status') })
}

function wordsFor(status: SaveStatus): { text: string; detail?: string; warning?: Tone } {
  switch (status.state) {
    case 'saved':
      if (status.liveOnly === 0) return { text: 'All chests saved' }
      return {
        text: `Saved, but for ${counted(status.liveOnly, 'entry', 'entries')}`,
        detail: 'Entries tagged “live only” end with their process. Their menu can save them anyway.',
        warning: 'accent',
      }
    case 'saving':
      return { text: 'Saving…' }
    case 'asking':
      return {
        text: 'Values not saved yet',
        detail: 'Answer the question below the chests.',
        warning: 'accent',
      }
    case 'off':
      return { text: 'Values in memory only', detail: 'Settings can turn saving on.' }
    case 'readOnly':
      return { text: 'Chests are not being saved', detail: status.reason, warning: 'accent' }
    case 'failed':
      return { text: 'Saving failed', detail: status.reason, warning: 'danger' }
  }
}

export function SaveStatusItem() {
  const status = useSaveStatus((state) => state.status)
  if (!status) return null
  const { text, detail, warning } = wordsFor(status)
  return (
    <span className="status-item" title={detail}>
      {warning && <Icon name={warning === 'danger' ? 'error' : 'warning'} tone={warning} />}
      {text}
    </span>
  )
}

/** It waits below the chests rather than in a dialog, which would take the keys from someone who is typing. */
export function SaveQuestion() {
  const folder = useSaveStatus(({ status }) => (status?.state === 'asking' ? status.folder : undefined))
  if (folder === undefined) return null
  const answer = (saveValues: 'always' | 'never') => attempt(() => call('settings.change', { saveValues }))
  return (
    <section className="save-question" aria-labelledby="save-question">
      <strong id="save-question" role="status">
        Keep stored values on the disk?
      </strong>
      <p className="muted" title={folder}>
        They then outlast restarts. They are not encrypted, and may hold secrets.
      </p>
      <div>
        <Button variant="primary" onClick={() => answer('always')}>
          Save to disk
        </Button>
        <Button onClick={() => answer('never')}>Memory only</Button>
      </div>
    </section>
  )
}
