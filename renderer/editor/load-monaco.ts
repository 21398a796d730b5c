import { useAppearance } from '../ui/appearance'
import { registerCompletion } from './completion'
import { applyEditorTheme } from './theme'
import type { Monaco } from './types'

let loading: Promise<Monaco> | undefined

async function load(): Promise<Monaco> {
  // The editor measures its font once, so the font has to be there first.
  const [monaco] = await Promise.all([import('./monaco'), loadCodeFont(document)])
  applyEditorTheme(monaco)
  useAppearance.subscribe((now, before) => now.theme !== before.theme && applyEditorTheme(monaco))
  registerCompletion(monaco)
  return monaco
}

export function loadCodeFont(page: Document): Promise<unknown> {
  return page.fonts.load('12px "JetBrains Mono Variable"')
}

/** Monaco, loaded once and after the first draw. Import only its types directly, from `./types`. */
export function loadMonaco(): Promise<Monaco> {
  loading ??= load()
  return loading
}
