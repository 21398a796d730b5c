import { Button, Empty, Message, Tag } from '../ui/controls'
import { Dialog } from '../ui/dialog'
import { showOverlay } from '../ui/overlays'
import { useProblems } from '../ui/problems'

function ProblemsDialog({ close }: { close(): void }) {
  const { problems } = useProblems()
  const clear = () => {
    useProblems.setState({ problems: [] })
    close()
  }
  return (
    <Dialog title="Problems" width={560} onClose={close} footer={<Button onClick={clear}>Clear</Button>}>
      {problems.length === 0 && <Empty>Nothing has gone wrong in the background.</Empty>}
      {problems.toReversed().map(({ message, count }) => (
        <Message key={message} tone="accent">
          {message} {count > 1 && <Tag>{count} times</Tag>}
        </Message>
      ))}
    </Dialog>
  )
}

export const showProblems = () => showOverlay((close) => <ProblemsDialog close={close} />)

export function ProblemCount() {
  const { problems } = useProblems()
  if (problems.length === 0) return null
  return (
    <Button variant="quiet" icon="warning" title={problems.at(-1)?.message} onClick={showProblems}>
      {problems.length === 1 ? '1 problem' : `${problems.length} problems`}
    </Button>
  )
}
