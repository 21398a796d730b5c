import { useEffect, useState } from 'react'
import type { Recent, TargetInfo } from '../../shared/contract/targets'
import { call } from '../bridge'
import { CommandButton } from '../shell/command-button'
import { runCommand } from '../shell/commands'
import { useActiveTarget } from '../shell/targets'
import { Button, Icon, SectionHeader } from '../ui/controls'
import { attempt } from '../ui/notices'
import { describeRecent, reopen } from './actions'
import { endingOf } from './target-state'
import './dialogs.css'
import './start-page.css'

function RecentTargets() {
  const [recents, setRecents] = useState<Recent[]>([])
  useEffect(() => void attempt(async () => setRecents(await call('targets.recent'))), [])
  if (recents.length === 0) return null
  return (
    <div className="recent-targets">
      <SectionHeader title="Recent" />
      <ul className="choice-list" aria-label="Recent targets">
        {recents.slice(0, 4).map((recent) => {
          const { icon, label, detail } = describeRecent(recent)
          return (
            <li key={JSON.stringify(recent)}>
              <button type="button" onClick={() => attempt(() => reopen(recent))}>
                <Icon name={icon} />
                <span className="ellipsis code">{label}</span>
                <span className="ellipsis muted">{detail}</span>
              </button>
            </li>
          )
        })}
      </ul>
    </div>
  )
}

function Welcome() {
  return (
    <>
      <h1>Look inside a running Node.js program</h1>
      <p className="muted">
        Start yours with <code>node --inspect</code> and attach, or launch it from here. The playground below
        already works, in Scratch.
      </p>
      <div className="start-actions">
        <Button variant="primary" icon="plug" onClick={() => runCommand('targets.attach')}>
          Attach…
        </Button>
        <Button icon="rocket" onClick={() => runCommand('targets.launch')}>
          Launch a script…
        </Button>
        <Button icon="beaker" onClick={() => runCommand('targets.demo')}>
          Try the demo
        </Button>
      </div>
      <RecentTargets />
    </>
  )
}

function NoSourceYet({ target }: { target: TargetInfo }) {
  const ending = endingOf(target)
  return (
    <>
      <h1>{ending ? `${target.title} has ended` : `Attached to ${target.title}`}</h1>
      <p className="muted">
        {ending ?? 'Open a source file to set a breakpoint, or use the playground while it runs.'}
      </p>
      <div className="start-actions">
        {!ending && <CommandButton id="debugger.openSource" text="Open a source file…" />}
        {ending && target.controlled && <CommandButton id="targets.restart" text="Run again" />}
        {ending && <CommandButton id="targets.attach" text="Attach…" />}
        {ending && <CommandButton id="targets.close" text="Close" />}
      </div>
    </>
  )
}

/** The centre of the window while no source is open. */
export function StartPage() {
  const target = useActiveTarget()
  return (
    <div className="start-page">
      <div>{target && target.origin !== 'scratch' ? <NoSourceYet target={target} /> : <Welcome />}</div>
    </div>
  )
}
