import { type FormEvent, useRef, useState } from 'react'
import { call } from '../bridge'
import { revealPlace } from '../debugger/source/reveal'
import { CommandButton } from '../shell/command-button'
import { useActiveTarget } from '../shell/targets'
import { Empty, Icon } from '../ui/controls'
import { attempt } from '../ui/notices'
import { useVirtualRows } from '../ui/virtual-rows'
import { useOutput } from './output-store'
import './output-panel.css'

const stackLine = /^(\s+at (?:.*\()?)(.+:\d+:\d+)(\)?(?: \{)?)$/

async function revealStackLine(target: string, stack: string): Promise<void> {
  const [line] = await call('debugger.mapStack', { target, stack })
  if (!line?.place) throw new Error('That place is in no source that the program has loaded.')
  await revealPlace(line.place, target)
}

function LineText({ text, target }: { text: string; target: string | undefined }) {
  const [, before, place, after = ''] = stackLine.exec(text) ?? []
  if (!place || !target) return text
  const reveal = () => attempt(() => revealStackLine(target, `${before}${place}${after.replace(' {', '')}`))
  return (
    <>
      {before}
      <button type="button" tabIndex={-1} onClick={reveal}>
        {place}
      </button>
      {after}
    </>
  )
}

function ProgramInput({ target }: { target: string }) {
  const [text, setText] = useState('')
  const send = (event: FormEvent) => {
    event.preventDefault()
    setText('')
    void attempt(() => call('targets.input', { target, text: `${text}\n` }))
  }
  return (
    <form className="program-input" onSubmit={send}>
      <Icon name="chevron-right" />
      <input
        className="code"
        aria-label="Input for the program"
        placeholder="Input for the program"
        value={text}
        spellCheck={false}
        onChange={(event) => setText(event.target.value)}
      />
    </form>
  )
}

export function OutputPanel() {
  const { target, lines } = useOutput()
  const info = useActiveTarget()
  const scroller = useRef<HTMLDivElement>(null)
  const rows = lines?.rows ?? []
  const { first, end, height, topOf } = useVirtualRows(scroller, rows.length, true)
  const shown = rows.slice(first, end).map((row, at) => ({ ...row, index: first + at }))
  return (
    <>
      <div
        ref={scroller}
        className="program-output code selectable"
        role="log"
        aria-label="Program output"
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls by keyboard
        tabIndex={0}
      >
        {lines && rows.length === 0 && <Empty>What the program writes from now on appears here.</Empty>}
        <div style={{ height }}>
          {shown.map(({ stream, text, index }) => (
            <div key={index} data-stream={stream} style={{ top: topOf(index) }}>
              <LineText text={text} target={target} />
            </div>
          ))}
        </div>
      </div>
      {info?.controlled && info.origin !== 'scratch' && info.state !== 'ended' && (
        <ProgramInput target={info.id} />
      )}
    </>
  )
}

export function OutputActions() {
  return (
    <>
      <CommandButton id="targets.copyOutput" />
      <CommandButton id="targets.clearOutput" />
    </>
  )
}
