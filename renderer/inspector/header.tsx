import type { TargetInfo } from '../../shared/contract/targets'
import type { Traits } from '../../shared/inspector/queries'
import type { Value } from '../../shared/values/value'
import { useTargets } from '../shell/targets'
import { Dot, Tag } from '../ui/controls'
import type { ValuePath } from '../values/shown-value'
import { ValueLine } from '../values/value-line'
import { Identity } from './rows/slot-tags'

const namesShown = 5

/** How a value was reached. The middle of a long way is left out. */
export function pathText(names: string[]): string {
  return (names.length > namesShown ? [names[0], '…', ...names.slice(2 - namesShown)] : names).join(' › ')
}

interface Props {
  value: Value
  path: ValuePath
  traits?: Traits
  target?: TargetInfo
}

export function Header({ value, path, traits, target }: Props) {
  const isPaused = useTargets(({ frames }) => frames[value.target] !== undefined)
  const state =
    !target || target.state === 'ended'
      ? 'ended'
      : target.state === 'unresponsive'
        ? 'not answering'
        : isPaused
          ? 'paused'
          : 'live'
  return (
    <header className="inspector-header">
      <div>
        <h1 className="ellipsis" title={path.root.join(' › ')}>
          {pathText(path.root)}
        </h1>
        <Identity value={value} />
        {traits?.integrity && <Tag>{traits.integrity}</Tag>}
        <span className="spacer" />
        <Tag title={target?.title}>
          <Dot
            tone={state === 'live' ? 'good' : state === 'ended' ? undefined : 'accent'}
            hollow={state === 'ended'}
          />{' '}
          {state}
          {target && ` · ${target.title.split('/').at(-1)}`}
        </Tag>
      </div>
      <div>
        <ValueLine value={value} path={path} />
      </div>
    </header>
  )
}
