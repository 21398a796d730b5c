import { type FormEvent, type ReactNode, useId, useState } from 'react'
import { messageOf } from '../../shared/failure'
import { Button, Field, IconButton, Message } from './controls'
import { Modal, showOverlay } from './overlays'
import { Progress } from './progress'
import './dialog.css'

interface DialogProps {
  title: string
  onClose(): void
  /** The main button. While `run` is pending it shows progress; what it throws shows in the dialog. It closes nothing. */
  submit?: { label: string; run(): unknown; disabled?: boolean; danger?: boolean }
  /** More buttons, at the left of the footer. */
  footer?: ReactNode
  width?: number
  children: ReactNode
}

/** A modal form; show it with `showOverlay`. The first field, or an element with `data-autofocus`, takes the focus. */
export function Dialog({ title, onClose, submit, footer, width = 420, children }: DialogProps) {
  const titleId = useId()
  const [failure, setFailure] = useState<string>()
  const [busy, setBusy] = useState(false)
  const onSubmit = async (event: FormEvent) => {
    event.preventDefault()
    if (!submit || submit.disabled || busy) return
    setFailure(undefined)
    setBusy(true)
    try {
      await submit.run()
    } catch (error) {
      setFailure(messageOf(error))
    } finally {
      setBusy(false)
    }
  }
  return (
    <Modal className="dialog" style={{ width }} aria-labelledby={titleId} onDismiss={onClose}>
      <form onSubmit={onSubmit} onInput={() => setFailure(undefined)}>
        <div className="dialog-title">
          <h2 id={titleId}>{title}</h2>
          <IconButton icon="close" label="Close" onClick={() => onClose()} />
        </div>
        <div className="dialog-body">{children}</div>
        {failure && <Message>{failure}</Message>}
        {(submit || footer) && (
          <div className="dialog-footer">
            {footer}
            {busy && <Progress label="Working…" />}
            <span className="spacer" />
            {submit && (
              <>
                <Button onClick={() => onClose()}>Cancel</Button>
                <Button
                  type="submit"
                  variant={submit.danger ? 'danger' : 'primary'}
                  disabled={submit.disabled}
                >
                  {submit.label}
                </Button>
              </>
            )}
          </div>
        )}
      </form>
    </Modal>
  )
}

interface Question {
  title: string
  /** The main button's text. */
  action: string
}

export async function confirm(
  question: Question & { message: ReactNode; danger?: boolean },
): Promise<boolean> {
  const { title, action, message, danger } = question
  const answer = await showOverlay<boolean>((close) => (
    <Dialog title={title} onClose={close} submit={{ label: action, danger, run: () => close(true) }}>
      <div>{message}</div>
    </Dialog>
  ))
  return answer === true
}

interface TextQuestion extends Question {
  label: string
  initial?: string
  hint?: string
  /** What this throws shows in the dialog, which then stays open. */
  commit?(text: string): unknown
}

function TextDialog({ question, close }: { question: TextQuestion; close(text?: string): void }) {
  const [text, setText] = useState(question.initial ?? '')
  const run = async () => {
    await question.commit?.(text)
    close(text)
  }
  return (
    <Dialog title={question.title} onClose={close} submit={{ label: question.action, run }}>
      <Field label={question.label} hint={question.hint}>
        <input value={text} spellCheck={false} onChange={(event) => setText(event.target.value)} />
      </Field>
    </Dialog>
  )
}

/** Asks for one line of text. Resolves with `undefined` when cancelled. */
export function askText(question: TextQuestion): Promise<string | undefined> {
  return showOverlay<string>((close) => <TextDialog question={question} close={close} />)
}
