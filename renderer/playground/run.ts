import type { Outcome } from '../../shared/contract/playground'
import type { Value } from '../../shared/values/value'
import { call } from '../bridge'
import type { EditorHandle, Excerpt } from '../editor/editor-handle'
import { notify } from '../ui/notices'
import { openValue } from '../values/open-value'
import { newOwner, release } from '../values/owner'
import { declaredName, nameOfCode, pathOfCode } from './code-names'
import type { Results } from './results'

/** Runs some of an editor's text where that editor's code runs, lists it, and marks an error at its line. */
export async function runExcerpt(
  editor: EditorHandle,
  excerpt: Excerpt | undefined,
  results: Results,
): Promise<Outcome | undefined> {
  if (!excerpt) {
    notify('There is no code here to run.')
    return undefined
  }
  const { model, range, code } = excerpt
  const version = model.getVersionId()
  let outcome: Outcome | undefined
  const showError = () => {
    if (outcome?.state !== 'threw' || editor.instance.getModel() !== model) return
    const lineNumber = range.startLineNumber + (outcome.line ?? 1) - 1
    editor.instance.setPosition({ lineNumber, column: outcome.column ?? 1 })
    editor.instance.revealLine(lineNumber)
    editor.instance.focus()
  }
  editor.clearError(model)
  editor.instance.trigger('workbench', 'hideSuggestWidget', {})
  editor.flash(excerpt)
  outcome = await results.run(await editor.context(), code, { firstLine: range.startLineNumber, showError })
  const unchanged = !model.isDisposed() && model.getVersionId() === version
  if (outcome.state === 'threw' && outcome.line !== undefined && unchanged) editor.markError(excerpt, outcome)
  return outcome
}

export async function runAndInspect(editor: EditorHandle, results: Results): Promise<void> {
  const excerpt = await editor.chosen()
  const outcome = await runExcerpt(editor, excerpt, results)
  if (!excerpt || outcome?.state !== 'returned') return
  const open = (value: Value, code: string) =>
    openValue({ value, name: nameOfCode(code), path: pathOfCode(code) })
  const declared = outcome.value.kind === 'undefined' && declaredName(excerpt.code)
  if (!declared) return open(outcome.value, excerpt.code)
  // A declaration has no value of its own, so what it declared is opened.
  const owner = newOwner('result')
  try {
    await open(
      await call('playground.evaluate', { context: await editor.context(), code: declared, owner }),
      declared,
    )
  } finally {
    release(owner)
  }
}
