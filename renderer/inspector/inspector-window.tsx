import { useEffect, useMemo, useState } from 'react'
import type { Inspection } from '../../shared/contract/inspector'
import { previewText, refOf } from '../../shared/values/value'
import { call } from '../bridge'
import { CodeEditor } from '../editor/code-editor'
import { EditorDocument } from '../editor/editor-document'
import type { EditorHandle } from '../editor/editor-handle'
import { ResultList } from '../playground/result-list'
import { Results } from '../playground/results'
import { CommandButton } from '../shell/command-button'
import { PortalWindow } from '../shell/portal-window'
import { useTarget } from '../shell/targets'
import { Message, SectionHeader } from '../ui/controls'
import { reportProblem } from '../ui/problems'
import { Split } from '../ui/split'
import { Header, pathText } from './header'
import { startOf } from './paths'
import { nextBounds } from './placement'
import type { InspectorWindowHandle } from './subjects'
import { useAnswer } from './use-answer'
import { ViewTabs } from './view-tabs'
import { Awaited } from './views/view-bar'
import './inspector.css'

const evaluatorHint = 'Use this, or a slot by its name. A declaration adds a slot.'

export function InspectorWindow({ inspection }: { inspection: Inspection }) {
  const { id, value } = inspection
  const [{ results, document, bounds }] = useState(() => ({
    results: new Results(),
    document: new EditorDocument(),
    bounds: nextBounds(),
  }))
  const [evaluator, setEvaluator] = useState<EditorHandle>()
  const [tab, show] = useState<string>()
  const [refreshes, setRefreshes] = useState(0)
  const path = useMemo(() => startOf(inspection.path), [inspection.path])
  const target = useTarget(value.target)
  const ended = !target || target.state === 'ended'
  const asker = { id, target: value.target }
  const { answer, failure } = useAnswer(asker, { kind: 'summary', handle: value.handle })
  useEffect(
    () => () => {
      results.clear()
      document.dispose()
    },
    [results, document],
  )

  const inspector: InspectorWindowHandle = {
    inspection,
    results,
    evaluator,
    show,
    refresh: () => setRefreshes(refreshes + 1),
  }
  const type = value.preview[0]?.[0] === 'type' ? previewText(value.preview.slice(0, 1)) : value.kind
  const views = answer ? (
    <ViewTabs
      inspection={inspection}
      view={{ ...asker, value, traits: answer.traits, path, refreshes }}
      ended={ended}
      chosen={tab}
      onChoose={show}
    />
  ) : (
    <Awaited target={value.target} failure={failure} />
  )
  const evaluating = (
    <section className="fill" aria-label="Evaluator">
      <SectionHeader title={`Evaluate in ${type}`}>
        <CommandButton id="inspector.evaluate" context={{ inspector, results }} text="Run" />
      </SectionHeader>
      <CodeEditor
        label="Evaluator"
        document={document}
        context={{ object: refOf(value) }}
        options={{
          lineNumbers: 'off',
          placeholder: value.identity === undefined ? 'Use this for the value.' : evaluatorHint,
        }}
        onMount={setEvaluator}
      />
    </section>
  )
  const output = (
    <section className="fill" aria-label="Output">
      <SectionHeader title="Output">
        <CommandButton id="playground.clearResults" context={{ results }} />
      </SectionHeader>
      <ResultList results={results} label="Output" empty="Results appear here." />
    </section>
  )

  return (
    <PortalWindow
      name={id}
      title={`${pathText(path.root)} · ${type}`}
      bounds={bounds}
      subjects={{ inspector, results, target: value.target }}
      onClose={() => call('inspector.close', { id }).catch(reportProblem)}
    >
      <Header value={answer?.value ?? value} path={path} traits={answer?.traits} target={target} />
      {ended && (
        <Message tone="accent">
          The program has ended, or was detached. This is what the window last showed.
        </Message>
      )}
      <Split
        id="inspector"
        direction="column"
        panes={[
          { id: 'views', content: views, min: 120 },
          { id: 'evaluator', content: evaluating, size: '19%' },
          { id: 'output', content: output, size: '21%' },
        ]}
      />
    </PortalWindow>
  )
}
