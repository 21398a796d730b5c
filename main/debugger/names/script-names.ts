import type { Position } from '../api'
import { debuggerLimits } from '../limits'
import type { Script } from '../sources/script'
import { LinedText } from '../sources/text'
import { analyseFunction, analyseScript, type Variable, type VariablesAt } from './scopes'
import { importedWords, type Spelling, spellingsOf, type Texts } from './spellings'

export interface Range {
  start: Position
  end: Position
}

/** The names in scope at one place, as the source writes them. */
export interface Names {
  /** Written name to generated expression, where they differ. */
  aliases: Record<string, string>
  /** The aliases that are members of something, and so are in no scope of V8's. */
  imports: [written: string, expression: string][]
  /** For the scope that ends at a position, or the outermost: generated name to written, or to `null` for a tool's own. */
  renamesIn(scopeEnd: Position | 'innermost' | undefined): [generated: string, written: string | null][]
  declares(written: string): boolean
}

export const noNames: Names = { aliases: {}, imports: [], renamesIn: () => [], declares: () => false }

/** Works out which of a script's variables a tool has renamed, from the syntax and the source map together. */
class ScriptNames {
  private readonly analyses = new Map<string, VariablesAt | undefined>()
  private readonly sources = new Map<number, Promise<(variable: Variable) => Spelling[]>>()

  constructor(private readonly script: Script) {}

  async at(position: Position, functions: Range[]): Promise<Names> {
    const generated = await this.script.lines()
    const offset = generated.offsetOf(position)
    const variables = offset === undefined ? undefined : this.analysis(generated, functions)?.(offset)
    if (!variables) return noNames
    const spellingsIn = await this.spellingsFor(position, generated)

    const meanings = new Map<string, string>()
    const shadowed = new Set<string>()
    const imports: Names['imports'] = []
    for (const variable of variables) {
      for (const { written, expression } of shadowed.has(variable.name) ? [] : spellingsIn(variable)) {
        if (meanings.has(written)) continue
        meanings.set(written, expression)
        if (expression !== variable.name) imports.push([written, expression])
      }
      shadowed.add(variable.name)
    }

    const renamed = (variable: Variable): [string, string | null][] => {
      const spellings = spellingsIn(variable)
      const own = spellings.filter(({ expression }) => expression === variable.name)
      const written = (own.find(({ declares }) => declares) ?? own[0])?.written
      if (written !== undefined) return written === variable.name ? [] : [[variable.name, written]]
      const isTools = spellings.length > 0 || /^__|__WEBPACK_/.test(variable.name)
      return isTools ? [[variable.name, null]] : []
    }
    return {
      aliases: Object.fromEntries([...meanings].filter(([written, expression]) => written !== expression)),
      imports,
      renamesIn(scopeEnd) {
        const end = scopeEnd === 'innermost' ? 0 : scopeEnd && generated.offsetOf(scopeEnd)
        const last = (end ?? generated.text.length + 1) - 1
        const ownerEnd = variables.find(({ owner }) => last < owner.end)?.owner.end
        return variables.filter(({ owner }) => owner.end === ownerEnd).flatMap(renamed)
      },
      declares: (written) =>
        variables.some(
          ({ name, free }) => !free && name === (meanings.get(written) ?? written).split(/[.[(]/)[0],
        ),
    }
  }

  private analysis(generated: LinedText, functions: Range[]): VariablesAt | undefined {
    const { text } = generated
    const cached = (key: string, analyse: () => VariablesAt | undefined) => {
      if (!this.analyses.has(key)) this.analyses.set(key, analyse())
      return this.analyses.get(key)
    }
    if (text.length <= debuggerLimits.analysedLength)
      return cached('', () => analyseScript(text, this.script.isModule))
    for (const range of functions.toReversed()) {
      const [start, end] = [generated.offsetOf(range.start), generated.offsetOf(range.end)]
      if (start === undefined || end === undefined || end - start > debuggerLimits.analysedLength) continue
      return cached(`${start}`, () => analyseFunction(text, start, end))
    }
    return undefined
  }

  /** In a bundle each file has its own names for what it imports, so only the position's source counts. */
  private async spellingsFor(
    position: Position,
    generated: LinedText,
  ): Promise<(variable: Variable) => Spelling[]> {
    const { map } = this.script
    const index = map?.mappings.covering(position)?.source ?? -1
    const source = map?.sources[index]
    if (!map || !source) return () => []
    const read = async () => {
      const text = (await this.script.originalText(source)) ?? ''
      const texts: Texts = {
        map,
        generated,
        source: index,
        original: new LinedText(text),
        imported: importedWords(text),
      }
      const known = new WeakMap<Variable, Spelling[]>()
      return (variable: Variable) => {
        const spellings = known.get(variable) ?? spellingsOf(variable, texts)
        known.set(variable, spellings)
        return spellings
      }
    }
    const reading = this.sources.get(index) ?? read()
    this.sources.set(index, reading)
    return reading
  }
}

const byScript = new WeakMap<Script, ScriptNames>()

/** `functions` are the ranges of those around the position, innermost first; only a huge script needs them. */
export async function namesAt(inScript: Script, position: Position, functions: Range[] = []): Promise<Names> {
  const there = inScript.inOriginalScript(position)
  if (!there) return noNames
  const names = byScript.get(there.script) ?? new ScriptNames(there.script)
  byScript.set(there.script, names)
  return names.at(there.position, functions)
}
