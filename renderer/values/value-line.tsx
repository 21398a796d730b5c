import type { MouseEvent } from 'react'
import { previewText, type Token, type Value } from '../../shared/values/value'
import { showCommandMenu } from '../shell/commands'
import { contextAt, useSubjects } from '../shell/subjects'
import { Tag } from '../ui/controls'
import { startDrag } from '../ui/drag'
import { openValue } from './open-value'
import { nameAt, type ValuePath } from './shown-value'
import './value-line.css'

export function Preview({ tokens }: { tokens: readonly Token[] }) {
  return (
    <span className="preview" title={previewText(tokens)}>
      {tokens.map(([style, text], index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: tokens have only their place
        <span key={index} className={`token-${style}`}>
          {text}
        </span>
      ))}
    </span>
  )
}

/** The chests that hold a value, but for the one in which it is being shown. */
export function ChestTags({ value, except }: { value: Value; except?: string }) {
  const names = (value.tags ?? [])
    .filter(({ chest }) => chest !== except)
    .map(({ chest, key }) => `${chest}/${key}`)
  if (names.length === 0) return null
  return (
    <Tag tone="accent" title={`In a chest: ${names.join(', ')}`}>
      {names.length === 1 ? names[0] : `${names[0]} +${names.length - 1}`}
    </Tag>
  )
}

/** A value outside a tree, such as in a table's cell: it drags, opens by double click, and has the value menu. */
export function ValueLine({ value, path, tags = true }: { value: Value; path: ValuePath; tags?: boolean }) {
  const shown = { value, path, name: nameAt(path) }
  const ref = useSubjects<HTMLElement>(() => ({ value: shown, values: [shown] }))
  const alone = (event: MouseEvent) => {
    event.preventDefault()
    event.stopPropagation()
  }
  return (
    // biome-ignore lint/a11y/noStaticElementInteractions: the list around it has the keys
    <span
      ref={ref}
      className="value-line"
      draggable
      onDragStart={(event) => startDrag(event, [{ name: shown.name, value }])}
      onDoubleClick={(event) => {
        alone(event)
        void openValue(shown)
      }}
      onContextMenu={(event) => {
        alone(event)
        void showCommandMenu(['value'], contextAt(event.currentTarget), event)
      }}
    >
      <Preview tokens={value.preview} />
      {tags && <ChestTags value={value} />}
    </span>
  )
}
