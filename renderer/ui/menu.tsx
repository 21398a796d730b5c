import { computePosition, flip, offset, type ReferenceElement, shift } from '@floating-ui/dom'
import { type KeyboardEvent, useEffect, useLayoutEffect, useRef, useState } from 'react'
import { messageOf } from '../../shared/failure'
import { Icon } from './controls'
import { type MenuAction, type MenuItem, shortened } from './menu-items'
import { attempt } from './notices'
import { Modal, showOverlay } from './overlays'
import { activeWindow } from './windows'
import './menu.css'

/** Under an element, or at a point such as a mouse event's. */
export type MenuAnchor = Element | { clientX: number; clientY: number }

interface ListProps {
  label: string
  items: MenuItem[]
  anchor: ReferenceElement
  choose(action?: MenuAction): void
  /** Only a submenu has this. */
  back?(): void
  focusFirst?: boolean
}

function Submenu({ action, ...rest }: Omit<ListProps, 'items' | 'label'> & { action: MenuAction }) {
  const [items, setItems] = useState<MenuItem[]>()
  useEffect(() => {
    Promise.resolve()
      .then(action.items)
      .then(
        (loaded) =>
          setItems(loaded?.length ? shortened(action.label, loaded) : [{ label: 'Empty', disabled: true }]),
        (error) => setItems([{ label: messageOf(error), icon: 'error', disabled: true }]),
      )
  }, [action])
  return items && <MenuList label={action.label} items={items} {...rest} />
}

const enabledItems = (list: Element | null) => [
  ...(list?.querySelectorAll<HTMLElement>('.menu-item:not([aria-disabled=true])') ?? []),
]

function MenuList({ label, items, anchor, choose, back, focusFirst }: ListProps) {
  const ref = useRef<HTMLDivElement>(null)
  const [open, setOpen] = useState<{ action: MenuAction; anchor: HTMLElement; focusFirst: boolean }>()
  const hoverTimer = useRef<ReturnType<typeof setTimeout>>(undefined)
  const nested = back !== undefined
  useLayoutEffect(() => {
    const list = ref.current
    if (!list) return
    void computePosition(anchor, list, {
      strategy: 'fixed',
      placement: nested ? 'right-start' : 'bottom-start',
      middleware: [
        offset(nested ? { alignmentAxis: -5 } : 2),
        flip(),
        shift({ padding: 4, crossAxis: true }),
      ],
    }).then(({ x, y }) => {
      Object.assign(list.style, { left: `${x}px`, top: `${y}px` })
      if (focusFirst) (enabledItems(list)[0] ?? list).focus()
    })
    return () => clearTimeout(hoverTimer.current)
  }, [anchor, nested, focusFirst])

  const onKeyDown = (event: KeyboardEvent) => {
    const rows = enabledItems(ref.current)
    const at = rows.indexOf(event.target as HTMLElement)
    const following = [...rows.slice(at + 1), ...rows.slice(0, at + 1)]
    const { key } = event
    if (key === 'ArrowDown') following[0]?.focus()
    else if (key === 'ArrowUp') rows.at(Math.max(at, 0) - 1)?.focus()
    else if (key === 'Home' || key === 'End') rows.at(key === 'Home' ? 0 : -1)?.focus()
    else if (key === 'Enter' || key === ' ' || (key === 'ArrowRight' && rows[at]?.ariaHasPopup))
      rows[at]?.click()
    else if (back && (key === 'ArrowLeft' || key === 'Escape')) back()
    else if (key === 'Tab') choose()
    else if (key.length === 1)
      following.find((row) => row.textContent?.toLowerCase().startsWith(key))?.focus()
    else return
    event.preventDefault()
  }
  // The delay lets the pointer cross other items on its way into a submenu.
  const hover = (action: MenuAction, row: HTMLElement) => {
    row.focus()
    clearTimeout(hoverTimer.current)
    if (open?.action === action) return
    const next = action.items && !action.disabled ? { action, anchor: row, focusFirst: false } : undefined
    hoverTimer.current = setTimeout(() => setOpen(next), 120)
  }
  const activate = (action: MenuAction, row: HTMLElement) => {
    clearTimeout(hoverTimer.current)
    if (action.disabled) return
    if (action.items) setOpen({ action, anchor: row, focusFirst: true })
    else choose(action)
  }
  return (
    <>
      <div
        ref={ref}
        className="menu"
        role="menu"
        aria-label={label}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onPointerLeave={() => clearTimeout(hoverTimer.current)}
      >
        {items.map((item, index) => {
          const key = `item-${index}`
          if (item === 'separator') return <hr key={key} />
          const row = {
            role: item.checked === undefined ? 'menuitem' : 'menuitemcheckbox',
            'aria-checked': item.checked,
            'aria-disabled': item.disabled,
            'aria-haspopup': item.items ? true : undefined,
            'aria-expanded': item.items && open?.action === item,
            onClick: (event: { currentTarget: HTMLElement }) => activate(item, event.currentTarget),
            onPointerMove: (event: { currentTarget: HTMLElement }) => hover(item, event.currentTarget),
          }
          return (
            <div key={key} className="menu-item" tabIndex={-1} {...row}>
              <Icon name={item.checked ? 'check' : (item.icon ?? 'blank')} />
              <span className="ellipsis">{item.label}</span>
              <span className="menu-detail ellipsis">{item.detail}</span>
              {item.keys && <kbd aria-hidden>{item.keys}</kbd>}
              {item.items && <Icon name="chevron-right" />}
            </div>
          )
        })}
      </div>
      {open && (
        <Submenu
          key={items.indexOf(open.action)}
          {...open}
          choose={choose}
          back={() => {
            open.anchor.focus()
            setOpen(undefined)
          }}
        />
      )}
    </>
  )
}

/** Shows a menu of these items and runs the chosen one. For a menu of commands, see `showCommandMenu`. */
export async function showMenu(items: MenuItem[], at: MenuAnchor, label = 'Actions'): Promise<void> {
  if (items.length === 0) return
  const anchor = 'clientX' in at ? pointAt(at.clientX, at.clientY) : at
  const chosen = await showOverlay<MenuAction>(
    (close) => (
      <Modal
        className="menu-layer"
        aria-label={label}
        onDismiss={close}
        dismissOnBackdrop
        onContextMenu={(event) => event.preventDefault()}
      >
        <MenuList label={label} items={shortened(label, items)} anchor={anchor} choose={close} focusFirst />
      </Modal>
    ),
    activeWindow(),
  )
  if (chosen?.run) await attempt(chosen.run)
}

function pointAt(x: number, y: number): ReferenceElement {
  return { getBoundingClientRect: () => new DOMRect(x, y, 0, 0) }
}
