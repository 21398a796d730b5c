import type { KeyboardEvent, MouseEvent, ReactNode } from 'react'
import { Icon } from './controls'
import './tabs.css'

export interface Tab {
  id: string
  label: ReactNode
  title?: string
  closable?: boolean
}

interface TabsProps {
  label: string
  tabs: readonly Tab[]
  active: string | undefined
  onSelect(id: string): void
  /** By the tab's cross, a middle click or Delete. */
  onClose?(id: string): void
  onDoubleClick?(id: string): void
  onContextMenu?(id: string, event: MouseEvent): void
  /** Shown after the tabs; start with `<span className="spacer" />` to align at the right. */
  children?: ReactNode
}

const bringIntoView = (tab: HTMLElement | null) =>
  tab?.scrollIntoView({ block: 'nearest', inline: 'nearest' })

/** A strip of tabs. What the active one shows is the caller's to draw. */
export function Tabs({
  label,
  tabs,
  active,
  onSelect,
  onClose,
  onDoubleClick,
  onContextMenu,
  children,
}: TabsProps) {
  const onKeyDown = (event: KeyboardEvent, tab: Tab, index: number) => {
    if (event.key === 'Delete' && tab.closable) return onClose?.(tab.id)
    const to = { ArrowRight: index + 1, ArrowLeft: index - 1, Home: 0, End: -1 }[event.key]
    if (to === undefined) return
    const next = (to + tabs.length) % tabs.length
    event.preventDefault()
    event.currentTarget.parentElement?.querySelectorAll<HTMLElement>('[role=tab]')[next]?.focus()
    onSelect(tabs[next]?.id ?? tab.id)
  }
  return (
    <div className="tabs">
      <div
        role="tablist"
        aria-label={label}
        hidden={tabs.length === 0}
        onWheel={(event) => event.currentTarget.scrollBy(event.deltaY, 0)}
      >
        {tabs.map((tab, index) => (
          <div
            key={tab.id}
            ref={tab.id === active ? bringIntoView : undefined}
            role="tab"
            title={tab.title}
            aria-selected={tab.id === active}
            tabIndex={tab.id === (active ?? tabs[0]?.id) ? 0 : -1}
            onClick={() => onSelect(tab.id)}
            onKeyDown={(event) => onKeyDown(event, tab, index)}
            onAuxClick={(event) => event.button === 1 && tab.closable && onClose?.(tab.id)}
            onDoubleClick={() => onDoubleClick?.(tab.id)}
            onContextMenu={(event) => onContextMenu?.(tab.id, event)}
          >
            {tab.label}
            {tab.closable && (
              <span
                className="tab-close"
                title="Close"
                aria-hidden
                onClick={(event) => {
                  event.stopPropagation()
                  onClose?.(tab.id)
                }}
              >
                <Icon name="close" />
              </span>
            )}
          </div>
        ))}
      </div>
      {children}
    </div>
  )
}
