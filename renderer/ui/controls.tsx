import type { ComponentProps, ReactNode } from 'react'
import './controls.css'

export type Tone = 'plain' | 'accent' | 'good' | 'danger' | 'info'

/** A codicon, by its name without the prefix. With no `label` it is decoration. */
export function Icon({ name, tone, label }: { name: string; tone?: Tone; label?: string }) {
  const className = `icon codicon codicon-${name}`
  if (!label) return <span className={className} data-tone={tone} aria-hidden />
  return <span className={className} data-tone={tone} role="img" aria-label={label} title={label} />
}

type ButtonProps = ComponentProps<'button'> & {
  icon?: string
  variant?: 'plain' | 'primary' | 'danger' | 'quiet'
}

export function Button({ icon, variant = 'plain', className = '', children, ...rest }: ButtonProps) {
  return (
    <button type="button" className={`button ${className}`} data-variant={variant} {...rest}>
      {icon && <Icon name={icon} />}
      {children}
    </button>
  )
}

type IconButtonProps = ComponentProps<'button'> & { icon: string; label: string; tone?: Tone }

export function IconButton({ icon, label, tone, className = '', ...rest }: IconButtonProps) {
  return (
    <button type="button" className={`icon-button ${className}`} aria-label={label} title={label} {...rest}>
      <Icon name={icon} tone={tone} />
    </button>
  )
}

export function Tag({ tone, title, children }: { tone?: Tone; title?: string; children: ReactNode }) {
  return (
    <span className="tag" data-tone={tone} title={title}>
      {children}
    </span>
  )
}

/** A coloured dot. Colour is never the only sign, so put the state's word beside it or give a `label`. */
export function Dot({ tone, hollow, label }: { tone?: Tone; hollow?: boolean; label?: string }) {
  const naming = label ? { role: 'img', 'aria-label': label, title: label } : { 'aria-hidden': true }
  return <span className="dot" data-tone={tone} data-hollow={hollow || undefined} {...naming} />
}

/** What a panel says when it has nothing to list. */
export function Empty({ children }: { children: ReactNode }) {
  return <div className="empty">{children}</div>
}

/** An error or a remark, in the place where it applies. */
export function Message({ tone = 'danger', children }: { tone?: Tone; children: ReactNode }) {
  const icon = tone === 'danger' ? 'error' : tone === 'accent' ? 'warning' : 'info'
  return (
    <div className="message" data-tone={tone} role={tone === 'danger' ? 'alert' : 'status'}>
      <Icon name={icon} tone={tone} />
      <div className="selectable">{children}</div>
    </div>
  )
}

/** A control with its label above it. */
export function Field({ label, hint, children }: { label: string; hint?: ReactNode; children: ReactNode }) {
  return (
    <div className="field">
      {/* biome-ignore lint/a11y/noLabelWithoutControl: the control is the child */}
      <label>
        <span>{label}</span>
        {children}
      </label>
      {hint && <small className="muted">{hint}</small>}
    </div>
  )
}

/** The small heading of a region, with its actions at the right. */
export function SectionHeader({ title, children }: { title: ReactNode; children?: ReactNode }) {
  return (
    <div className="section-header">
      <h2 className="ellipsis">{title}</h2>
      {children}
    </div>
  )
}
