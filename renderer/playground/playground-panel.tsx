import { useMemo } from 'react'
import { isMac } from '../bridge'
import { CodeEditor } from '../editor/code-editor'
import type { EditorOptions } from '../editor/types'
import { CommandButton } from '../shell/command-button'
import { runCommand, showCommandMenu } from '../shell/commands'
import { keyLabel } from '../shell/keys'
import { useActiveTarget, useTargets } from '../shell/targets'
import { type Pane, Split } from '../ui/split'
import { Tabs } from '../ui/tabs'
import { BindingList } from './binding-list'
import { useBindings } from './bindings'
import { usePlaygroundEditor } from './playground'
import { documentOf, selectTab, usePlaygroundTabs } from './tabs'
import './playground.css'

declare module '../shell/subjects' {
  interface Subjects {
    /** The id of a playground's tab. */
    playgroundTab: string
  }
}

/** Says where code will run. */
function Scope() {
  const target = useActiveTarget()
  const frame = useTargets((state) => target && state.frames[target.id])
  const ended = target?.state === 'ended' && target.origin !== 'scratch'
  const detail = ended ? 'has ended' : `· ${frame?.place ?? 'global scope'}`
  return (
    <span className="playground-scope ellipsis" data-in-frame={frame !== undefined}>
      {!ended && 'in '}
      <b>{frame?.name ?? target?.title ?? 'Scratch'}</b> {detail}
    </span>
  )
}

const options: EditorOptions = {
  wordWrap: 'on',
  wrappingIndent: 'indent',
  placeholder: `Type JavaScript or TypeScript, then ${keyLabel('Mod+Enter', isMac())} to run it`,
}

export function PlaygroundPanel() {
  const { tabs, activeId } = usePlaygroundTabs()
  const { editor } = usePlaygroundEditor()
  const all = useBindings((state) => state.bindings)
  const bindings = useMemo(() => all.filter(({ fromChest }) => !fromChest), [all])
  const code = (
    <CodeEditor
      label="Playground"
      document={documentOf(activeId)}
      options={options}
      subjects={{ playgroundTab: activeId }}
      onMount={(mounted) => {
        performance.mark('editor')
        usePlaygroundEditor.setState({ editor: mounted })
        return () => usePlaygroundEditor.setState({ editor: undefined })
      }}
    />
  )
  const panes: Pane[] = [{ id: 'code', min: 160, content: code }]
  if (bindings.length > 0)
    panes.push({ id: 'bindings', size: '32%', min: 90, content: <BindingList bindings={bindings} /> })
  return (
    <>
      <Tabs
        label="Playgrounds"
        tabs={tabs.map(({ id, name }) => ({ id, label: name, closable: tabs.length > 1 }))}
        active={activeId}
        onSelect={selectTab}
        onClose={(playgroundTab) => runCommand('playground.closeTab', { playgroundTab })}
        onDoubleClick={(playgroundTab) => runCommand('playground.renameTab', { playgroundTab })}
        onContextMenu={(playgroundTab, event) => showCommandMenu(['playgroundTab'], { playgroundTab }, event)}
      >
        <CommandButton id="playground.newTab" />
        <Scope />
        <CommandButton id="playground.run" text="Run" context={{ editor }} />
      </Tabs>
      <Split id="playground" direction="row" panes={panes} />
    </>
  )
}
