import type { KeyboardEvent, MouseEvent } from 'react'
import type { TargetInfo } from '../../shared/contract/targets'
import { runCommand, showCommandMenu } from '../shell/commands'
import { DropZone } from '../shell/drop-zone'
import { activateTarget, useTargets } from '../shell/targets'
import { Button, Dot, Icon, IconButton } from '../ui/controls'
import { factsOf, lookOf } from './target-state'
import './target-tabs.css'

const bringIntoView = (title: HTMLElement | null) =>
  title?.parentElement?.scrollIntoView({ block: 'nearest', inline: 'nearest' })

function TargetTab({ target, active }: { target: TargetInfo; active: boolean }) {
  const paused = useTargets(({ frames }) => frames[target.id] !== undefined)
  const { tone, hollow, word } = lookOf(target, paused)
  const folder = /^[^\s/]*\//.exec(target.title)?.[0] ?? ''
  const context = { target: target.id }
  const close = (event: MouseEvent | KeyboardEvent) => {
    event.stopPropagation()
    void runCommand('targets.close', context)
  }
  return (
    <DropZone
      zone="target"
      subjects={context}
      className="target-tab"
      role="tab"
      aria-selected={active}
      tabIndex={active ? 0 : -1}
      title={`${target.entry ?? target.title}\n${factsOf(target)}`}
      onClick={() => activateTarget(target.id)}
      onAuxClick={(event) => event.button === 1 && close(event)}
      onKeyDown={(event) => event.key === 'Delete' && close(event)}
      onContextMenu={(event) => {
        event.preventDefault()
        void showCommandMenu(['target'], context, event)
      }}
    >
      <Dot tone={tone} hollow={hollow} label={word === 'running' ? word : undefined} />
      {target.parent && (
        <Icon
          name="type-hierarchy-sub"
          label={target.origin === 'worker' ? 'Worker thread' : 'Child process'}
        />
      )}
      <span key={word} className="ellipsis" ref={active ? bringIntoView : undefined}>
        <span className="target-folder">{folder}</span>
        {target.title.slice(folder.length)}
      </span>
      {word !== 'running' && <span className="muted">{word}</span>}
      {target.origin !== 'scratch' && (
        <span className="tab-close" title="Close" aria-hidden onClick={close}>
          <Icon name="close" />
        </span>
      )}
    </DropZone>
  )
}

export function TargetTabs() {
  const targets = useTargets((state) => state.targets)
  const activeId = useTargets((state) => state.activeId)
  const onKeyDown = (event: KeyboardEvent) => {
    const at = targets.findIndex(({ id }) => id === activeId)
    const to = { ArrowRight: at + 1, ArrowLeft: at - 1, Home: 0, End: -1 }[event.key]
    if (to === undefined) return
    const next = (to + targets.length) % targets.length
    event.currentTarget.querySelectorAll<HTMLElement>('[role=tab]')[next]?.focus()
    if (targets[next]) activateTarget(targets[next].id)
  }
  return (
    <>
      <div
        className="target-tabs"
        role="tablist"
        aria-label="Targets"
        hidden={targets.length === 0}
        onKeyDown={onKeyDown}
        onWheel={(event) => event.currentTarget.scrollBy(event.deltaY, 0)}
      >
        {targets.map((target) => (
          <TargetTab key={target.id} target={target} active={target.id === activeId} />
        ))}
      </div>
      <Button
        className="attach-button"
        icon="plug"
        title="Attach…"
        onClick={() => runCommand('targets.attach')}
      >
        Attach…
      </Button>
      <IconButton icon="rocket" label="Launch…" onClick={() => runCommand('targets.launch')} />
    </>
  )
}
