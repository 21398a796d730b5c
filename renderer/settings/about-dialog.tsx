import { Fragment } from 'react'
import icon from '../../resources/icon.svg'
import type { About } from '../../shared/contract/app'
import { call } from '../bridge'
import { Button } from '../ui/controls'
import { Dialog } from '../ui/dialog'
import { attempt, notify } from '../ui/notices'
import { showOverlay } from '../ui/overlays'
import './about-dialog.css'

function factsOf(about: About): [name: string, text: string][] {
  return [
    ['Version', about.version],
    ['Electron', `${about.electron} (Chromium ${about.chromium}, Node ${about.node})`],
    ['System', about.system],
    ['Sandbox', about.sandboxed ? 'on' : 'off, as it must be for root'],
    ['Data folder', about.dataDir],
    ['Licence', 'MIT'],
  ]
}

export async function showAbout(): Promise<void> {
  const facts = factsOf(await call('app.about'))
  const copy = async () => {
    await call('app.writeClipboard', { text: facts.map((fact) => fact.join(': ')).join('\n') })
    notify('Copied.')
  }
  await showOverlay((close) => (
    <Dialog
      title="About Chest Workbench"
      width={480}
      onClose={close}
      footer={
        <Button icon="copy" data-autofocus onClick={() => attempt(copy)}>
          Copy details
        </Button>
      }
    >
      <div className="about-heading">
        <img src={icon} alt="" />
        <p>An inspector and workbench for running Node.js programs.</p>
      </div>
      <dl className="about-facts selectable">
        {facts.map(([name, text]) => (
          <Fragment key={name}>
            <dt className="muted">{name}</dt>
            <dd>{text}</dd>
          </Fragment>
        ))}
      </dl>
    </Dialog>
  ))
}
