import { languages } from 'monaco-editor/editor'
import { conf, language } from 'monaco-editor/languages/definitions/typescript/typescript'

/** Calls get a colour, and a property such as `Chest.default` or `map.get` is no keyword. */
const names: languages.IMonarchLanguageRule[] = [
  [/\.\.\./, 'delimiter'],
  [/(\.)(#?[a-z_$][\w$]*)(?=\()/, ['delimiter', 'function']],
  [/(\.)(#?[a-z_$][\w$]*)/, ['delimiter', 'identifier']],
  [/#?[a-z_$][\w$]*(?=\()/, { cases: { '@keywords': 'keyword', '@default': 'function' } }],
]

export function registerGrammar(): void {
  const tokenizer = { ...language.tokenizer, common: [...names, ...(language.tokenizer.common ?? [])] }
  for (const id of ['typescript', 'javascript']) {
    languages.register({ id })
    languages.setLanguageConfiguration(id, { ...conf, colorizedBracketPairs: [] })
    languages.setMonarchTokensProvider(id, { ...language, tokenizer })
  }
}
