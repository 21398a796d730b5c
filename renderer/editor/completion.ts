import type { Completion } from '../../shared/contract/playground'
import { call } from '../bridge'
import { sortKeyOf } from './completion-order'
import { EditorHandle } from './editor-handle'
import type { Monaco, monaco } from './types'

type Kind = keyof typeof monaco.languages.CompletionItemKind

const origins: Record<Completion['origin'], { kind: Kind; says: string }> = {
  key: { kind: 'Value', says: 'key' },
  chest: { kind: 'Folder', says: 'chest' },
  variable: { kind: 'Variable', says: 'variable' },
  binding: { kind: 'Variable', says: 'binding' },
  property: { kind: 'Field', says: '' },
  method: { kind: 'Method', says: '' },
  workbench: { kind: 'Module', says: 'workbench' },
  global: { kind: 'Constant', says: 'global' },
}

/** Completion from the live target in which each editor's code runs. */
export function registerCompletion(api: Monaco): void {
  api.languages.registerCompletionItemProvider(['typescript', 'javascript'], {
    triggerCharacters: ['.', "'", '"', '#'],
    async provideCompletionItems(model, position) {
      const editor = EditorHandle.showing(api, model)
      if (!editor || editor.readOnly) return undefined
      const offset = model.getOffsetAt(position)
      const code = model.getValue().slice(0, offset)
      // A target that has ended or hangs has nothing to offer; running the code is what says so.
      const found = await editor
        .context()
        .then((context) => call('playground.complete', { context, code }))
        .catch(() => undefined)
      if (!found || model.isDisposed()) return undefined
      const range = api.Range.fromPositions(model.getPositionAt(offset - found.replaces), position)
      const suggestions = found.completions.map(({ name, origin, kind }) => ({
        label: { label: name, description: [kind, origins[origin].says].filter(Boolean).join(' · ') },
        kind: api.languages.CompletionItemKind[origins[origin].kind],
        insertText: name,
        sortText: sortKeyOf({ name, origin }),
        range,
      }))
      return { suggestions, incomplete: true }
    },
  })
}
