import type { SourceDifference } from '../../../shared/contract/inspector'
import type { Edit } from '../../../shared/inspector/changes'
import { call } from '../../bridge'
import { Dialog } from '../../ui/dialog'
import { notify } from '../../ui/notices'
import { showOverlay } from '../../ui/overlays'

const changes: Record<string, string> = { '+': 'added', '-': 'removed' }

function Difference({ hunks }: Pick<SourceDifference, 'hunks'>) {
  const lines = hunks.flatMap(({ firstLine, lines }) => [`@ line ${firstLine}`, ...lines])
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, so the keyboard must reach it
    <pre className="difference selectable" tabIndex={0}>
      {lines.map((line, index) => (
        <div
          // biome-ignore lint/suspicious/noArrayIndexKey: lines have only their place
          key={index}
          data-change={changes[line.charAt(0)]}
          className={line.startsWith('@') ? 'muted' : undefined}
        >
          {line}
        </div>
      ))}
    </pre>
  )
}

/** Shows what would change in the file, and writes it only then. */
export async function askToWrite(id: string, edit: Edit): Promise<void> {
  const { path, hunks } = await call('inspector.difference', { id, edit: edit.id })
  if (hunks.length === 0) return void notify(`${path} has this method already.`)
  await showOverlay((close) => {
    const run = async () => {
      await call('inspector.writeSource', { id, edit: edit.id })
      close()
      notify(`Wrote ${path}.`)
    }
    return (
      <Dialog
        title="Write the method to its file"
        width={760}
        onClose={close}
        submit={{ label: 'Write', run }}
      >
        <span className="code selectable difference-path">{path}</span>
        <Difference hunks={hunks} />
        <span className="muted">
          From its next run, the program has this method wherever it had the old one.
        </span>
      </Dialog>
    )
  })
}
