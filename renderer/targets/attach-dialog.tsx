import { useCallback, useEffect, useState } from 'react'
import type { NodeProcess } from '../../shared/contract/targets'
import { messageOf } from '../../shared/failure'
import { call } from '../bridge'
import { Field, IconButton, Message, SectionHeader, Tag } from '../ui/controls'
import { Dialog } from '../ui/dialog'
import { showOverlay } from '../ui/overlays'
import { Progress } from '../ui/progress'
import { attachTo, attachToProcess } from './actions'
import './dialogs.css'

/** The script's name matters most, and would be the part that is cut off. */
function shortCommand(command: string): string {
  return command.replace(/^\S*[\\/]| --inspect\S*/g, '').replace(/\S+([\\/][^\s\\/]+[\\/][^\s\\/]+)/g, '…$1')
}

function ProcessList({ onAttached }: { onAttached(): void }) {
  const [processes, setProcesses] = useState<NodeProcess[]>()
  const [failure, setFailure] = useState<string>()
  const [busy, setBusy] = useState(false)
  const reporting = useCallback((work: Promise<unknown>) => {
    setFailure(undefined)
    setBusy(true)
    work.catch((error: unknown) => setFailure(messageOf(error))).finally(() => setBusy(false))
  }, [])
  const refresh = useCallback(() => reporting(call('targets.processes').then(setProcesses)), [reporting])
  useEffect(refresh, [refresh])
  const pick = (process: NodeProcess) =>
    reporting(attachToProcess(process).then((done) => done && onAttached()))
  return (
    <div className="process-list">
      <SectionHeader title="Your Node processes">
        {busy && <Progress label="Working…" />}
        <IconButton icon="refresh" label="List the processes again" onClick={refresh} />
      </SectionHeader>
      {processes?.length === 0 && <p className="muted">No other Node process of yours is running.</p>}
      <ul className="choice-list" aria-label="Your Node processes">
        {processes?.map((process) => (
          <li key={process.pid}>
            <button type="button" title={process.command} onClick={() => busy || pick(process)}>
              <span className="muted code">{process.pid}</span>
              <span className="ellipsis code">{shortCommand(process.command)}</span>
              <span className="spacer" />
              {process.address ? <Tag tone="good">{process.address}</Tag> : <Tag>no inspector</Tag>}
            </button>
          </li>
        ))}
      </ul>
      {failure && <Message>{failure}</Message>}
    </div>
  )
}

function AttachDialog({ initial, close }: { initial: string; close(): void }) {
  const [address, setAddress] = useState(initial)
  const run = async () => (await attachTo(address)) && close()
  return (
    <Dialog
      title="Attach"
      width={560}
      onClose={close}
      submit={{ label: 'Attach', run, disabled: !address.trim() }}
    >
      <Field label="Address" hint="A port, host:port, or the ws:// URL that node --inspect prints.">
        <input
          className="code"
          value={address}
          spellCheck={false}
          onChange={(event) => setAddress(event.target.value)}
        />
      </Field>
      <ProcessList onAttached={close} />
    </Dialog>
  )
}

export async function showAttachDialog(): Promise<void> {
  const latest = (await call('targets.recent')).find((recent) => recent.kind === 'attach')
  await showOverlay((close) => <AttachDialog initial={latest?.address ?? '9229'} close={() => close()} />)
}
