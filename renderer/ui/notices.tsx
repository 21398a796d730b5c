import { useEffect, useState } from 'react'
import { create } from 'zustand'
import { messageOf } from '../../shared/failure'
import { Button, Icon, IconButton, type Tone } from './controls'
import { windowLimits } from './limits'
import { activeWindow } from './windows'
import './notices.css'

interface NoticeOptions {
  tone?: Tone
  action?: { label: string; run(): unknown }
  /** Work in progress: the notice stays until it is dismissed. */
  busy?: boolean
}

interface Notice extends NoticeOptions {
  id: number
  text: string
  view: Window
}

const useNotices = create<{ notices: Notice[] }>(() => ({ notices: [] }))
let lastId = 0

const change = (edit: (notices: Notice[]) => Notice[]) =>
  useNotices.setState(({ notices }) => ({ notices: edit(notices) }))
const dismiss = (id: number) => change((notices) => notices.filter((each) => each.id !== id))

/** Says something for a few seconds in the corner of the active window. */
export function notify(text: string, options: NoticeOptions = {}) {
  const notice = { ...options, id: ++lastId, text, view: activeWindow() }
  change((notices) => {
    const passing = notices.filter((each) => !each.busy && each.text !== text).slice(1 - windowLimits.notices)
    return [...notices.filter((each) => each.busy), ...passing, notice]
  })
  return {
    dismiss: () => dismiss(notice.id),
    update: (next: string) =>
      change((notices) => notices.map((each) => (each.id === notice.id ? { ...each, text: next } : each))),
  }
}

/** Runs what a person asked for, and tells them if it fails. Commands and drops already run in this. */
export async function attempt(action: () => unknown): Promise<void> {
  try {
    await action()
  } catch (error) {
    if ((error as Error | undefined)?.name !== 'AbortError') notify(messageOf(error), { tone: 'danger' })
  }
}

function NoticeCard({ notice: { id, text, tone = 'info', action, busy } }: { notice: Notice }) {
  const [held, setHeld] = useState(false)
  useEffect(() => {
    if (busy || held) return
    const timer = setTimeout(() => dismiss(id), windowLimits.noticeTime * (tone === 'danger' ? 2 : 1))
    return () => clearTimeout(timer)
  }, [id, busy, held, tone])
  const icon = busy
    ? 'loading'
    : { danger: 'error', accent: 'warning', good: 'check', info: 'info', plain: 'info' }[tone]
  const act = () => {
    dismiss(id)
    if (action) void attempt(action.run)
  }
  return (
    <div
      className="notice"
      role={tone === 'danger' ? 'alert' : 'status'}
      onPointerEnter={() => setHeld(true)}
      onPointerLeave={() => setHeld(false)}
    >
      <Icon name={icon} tone={tone} />
      <span className="selectable">{text}</span>
      {action && <Button onClick={act}>{action.label}</Button>}
      {!busy && <IconButton icon="close" label="Dismiss" onClick={() => dismiss(id)} />}
    </div>
  )
}

export function Notices({ view }: { view: Window }) {
  const notices = useNotices((state) => state.notices)
  const isHere = (notice: Notice) => (notice.view.closed ? window : notice.view) === view
  return (
    <div className="notices" aria-live="polite">
      {notices.filter(isHere).map((notice) => (
        <NoticeCard key={notice.id} notice={notice} />
      ))}
    </div>
  )
}
