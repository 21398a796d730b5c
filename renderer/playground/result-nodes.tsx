import type { Outcome } from '../../shared/contract/playground'
import { Button, Icon, Tag } from '../ui/controls'
import { Progress } from '../ui/progress'
import { rootPath } from '../values/shown-value'
import type { TreeNode } from '../values/tree-node'
import { pathOfCode } from './code-names'
import { playgroundWindowLimits } from './limits'
import type { Result } from './results'
import { wrap } from './wrap'

interface Setting {
  /** Where messages wrap. */
  columns: number
  /** Shown when the list holds results of several targets. */
  targetTitle?: string
  /** Takes the result off its list. Its code cannot be stopped before the time limit. */
  drop(): void
}

const line = (text: string, className = '') => (
  <span className={className} title={text}>
    {text}
  </span>
)

function failureNodes(
  result: Result,
  outcome: Extract<Outcome, { state: 'threw' }>,
  columns: number,
): TreeNode[] {
  const place = outcome.line === undefined ? undefined : `line ${result.firstLine + outcome.line - 1}`
  const texts = wrap(outcome.message, columns, playgroundWindowLimits.messageLines)
  return texts.map((text, index) => ({
    key: `error ${index}`,
    className: 'result-error',
    content: line(text, 'code'),
    before: (
      <Icon name={index === 0 ? 'error' : 'blank'} tone="danger" label={index === 0 ? 'Error' : undefined} />
    ),
    ...(index === 0 && { value: outcome.value, path: rootPath('error'), after: place && <Tag>{place}</Tag> }),
    activate: place ? result.showError : undefined,
  }))
}

function statusNodes(result: Result, { columns, drop }: Setting): TreeNode[] {
  const { status, code } = result
  if (status.state === 'running')
    return [{ key: 'wait', content: <Progress label="Running…" cancel="Stop waiting" onCancel={drop} /> }]
  if (status.state === 'pending') {
    const text = status.until === 'resume' ? 'Awaiting: this finishes when the program resumes.' : 'Awaiting…'
    return [
      {
        key: 'wait',
        before: <Icon name="watch" tone="plain" />,
        content: line(text, 'muted'),
        after: (
          <Button variant="quiet" tabIndex={-1} onClick={drop}>
            Stop waiting
          </Button>
        ),
      },
    ]
  }
  const notes = status.notes.flatMap((note, number) =>
    wrap(note, columns, playgroundWindowLimits.messageLines).map((text, index) => ({
      key: `note ${number} ${index}`,
      before: index === 0 ? <Icon name="warning" tone="accent" label="Note" /> : <Icon name="blank" />,
      content: line(text, 'code'),
    })),
  )
  if (status.state === 'threw') return [...failureNodes(result, status, columns), ...notes]
  return [{ key: 'value', className: 'result-value', value: status.value, path: pathOfCode(code) }, ...notes]
}

/** A result's rows: the code that ran, what it gave, and any notes. */
export function resultNodes(result: Result, setting: Setting): TreeNode[] {
  const code = result.code.trim()
  const echo: TreeNode = {
    key: 'code',
    className: 'result-code',
    content: (
      <span className="code" title={code.slice(0, 2000)}>
        {code.slice(0, 400).replace(/\s*\n\s*/g, ' ↵ ')}
      </span>
    ),
    after: setting.targetTitle && <Tag>{setting.targetTitle}</Tag>,
  }
  return [echo, ...statusNodes(result, setting)].map((node) => ({
    ...node,
    key: `${result.owner} ${node.key}`,
    menus: ['result'],
    subjects: { result },
  }))
}
