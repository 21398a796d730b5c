import { call } from '../bridge'
import { command } from '../shell/commands'
import type { Feature } from '../shell/feature'
import type { EditorHandle } from './editor-handle'

function copy({ instance }: EditorHandle): Promise<void> {
  const range = instance.getSelection()
  return call('app.writeClipboard', { text: (range && instance.getModel()?.getValueInRange(range)) ?? '' })
}

const inMenu = { needs: ['editor'], menus: ['editor'] as string[], group: 7, palette: false } as const

export const feature: Feature = {
  commands: [
    command({
      ...inMenu,
      id: 'editor.cut',
      title: 'Cut',
      keys: ['Mod+X'],
      when: ({ editor }) => !editor.readOnly,
      enabled: ({ editor }) => editor.hasSelection,
      run: ({ editor }) => copy(editor).then(() => editor.insert('')),
    }),
    command({
      ...inMenu,
      id: 'editor.copy',
      title: 'Copy',
      keys: ['Mod+C'],
      enabled: ({ editor }) => editor.hasSelection,
      run: ({ editor }) => copy(editor),
    }),
    command({
      ...inMenu,
      id: 'editor.paste',
      title: 'Paste',
      keys: ['Mod+V'],
      when: ({ editor }) => !editor.readOnly,
      run: async ({ editor }) => editor.insert(await call('app.readClipboard')),
    }),
    command({
      id: 'editor.find',
      title: 'Find in this editor',
      icon: 'search',
      keys: ['Mod+F'],
      menus: ['Edit'],
      needs: ['editor'],
      run: ({ editor }) => editor.instance.getAction('actions.find')?.run(),
    }),
  ],
}
