import type { Outcome } from '../../shared/contract/playground'
import { Icon, Tag } from '../ui/controls'
import { Progress } from '../ui/progress'
import { rootPath } from '../values/shown-value'
import type { TreeNode } from '../values/tree-node'
import { playgroundWindowLimits } from './limits'
import type { Result } from './results'

/** `order.customer` and `const customer = …` are both named `customer`. */
export function nameOfCode(code: string): string {
  const declared = /^\s*(?:const|let|var|class|function)\s+([\p{ID_Continue}$]+)/u.exec(code)
  const read = /^\s*(?:[\p{ID_Continue}$#]+\??\.)*#?([\p{ID_Start}$_][\p{ID_Continue}$]*)\s*;?\s*$/u.exec(
    code,
  )
  return declared?.[1] ?? read?.[1] ?? 'result'
}

export function pathOfCode(code: string) {
  const isPlainRead = /^[\p{ID_Continue}$#.?[\]]+$/u.test(code.trim())
  return rootPath(nameOfCode(code), isPlainRead ? code.trim() : undefined)
}

const line = (text: string, className = '') => (
  <span className={className} title={text}>
    {text}
  </span>
)

function failureNodes(result: Result, outcome: Extract<Outcome, { state: 'threw' }>): TreeNode[] {
  const place = outcome.line === undefined ? undefined : `line ${result.firstLine + outcome.line - 1}`
  const texts = outcome.message.split('\n').slice(0, playgroundWindowLimits.messageLines)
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

function statusNodes(result: Result): TreeNode[] {
  const { status, code } = result
  if (status.state === 'running') return [{ key: 'wait', content: <Progress label="Running…" /> }]
  if (status.state === 'pending') {
    const text = status.until === 'resume' ? 'Awaiting: this finishes when the program resumes.' : 'Awaiting…'
    return [{ key: 'wait', before: <Icon name="watch" tone="plain" />, content: line(text, 'muted') }]
  }
  const notes = status.notes.map((note, index) => ({
    key: `note ${index}`,
    before: <Icon name="warning" tone="accent" label="Note" />,
    content: line(note),
  }))
  if (status.state === 'threw') return [...failureNodes(result, status), ...notes]
  return [{ key: 'value', className: 'result-value', value: status.value, path: pathOfCode(code) }, ...notes]
}

/** A result's rows: the code that ran, what it gave, and any notes. */
export function resultNodes(result: Result, targetTitle?: string): TreeNode[] {
  const code = result.code.trim()
  const echo: TreeNode = {
    key: 'code',
    className: 'result-code',
    content: (
      <span className="code" title={code.slice(0, 2000)}>
        {code.slice(0, 400).replace(/\s*\n\s*/g, ' ')}
      </span>
    ),
    after: targetTitle && <Tag>{targetTitle}</Tag>,
  }
  return [echo, ...statusNodes(result)].map((node) => ({
    ...node,
    key: `${result.owner} ${node.key}`,
    menus: ['result'],
    subjects: { result },
  }))
}
