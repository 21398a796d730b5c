import type { SourceMap } from '../sources/map-reading'
import type { LinedText } from '../sources/text'
import type { Variable } from './scopes'

/** How a source writes something that the generated code reaches through a variable. */
export interface Spelling {
  written: string
  /** The variable, or a member of it where a tool turned an import into one. */
  expression: string
  declares: boolean
}

export interface Texts {
  map: SourceMap
  generated: LinedText
  /** The index of the source that counts, and its text. */
  source: number
  original: LinedText
  imported: ReadonlySet<string>
}

const identifier = '[$_\\p{ID_Start}][$\\p{ID_Continue}]*'
const word = new RegExp(identifier, 'uy')
/** Webpack puts comments into a member access, and calls a function for the default export of CommonJS. */
const member = new RegExp(
  `\\s*(?:/\\*.*?\\*/\\s*)?(\\??\\.${identifier}|\\[(?:/\\*.*?\\*/\\s*)?"[^"\\n]*"\\])`,
  'uy',
)
const interopCall = /_default\(\)$/
const keywords = new Set(
  `async await break case catch class const continue debugger declare default delete do else enum export extends false
  finally for function if import in instanceof let namespace new null return static super switch this throw true try
  typeof undefined var void while with yield`.split(/\s+/),
)

function matchAt(pattern: RegExp, text: string, offset: number): RegExpExecArray | null {
  pattern.lastIndex = offset
  return pattern.exec(text)
}

function membersAt(text: string, offset: number): string[] {
  const members: string[] = []
  for (let found = matchAt(member, text, offset); found; found = matchAt(member, text, member.lastIndex)) {
    members.push(found[1] ?? '')
  }
  return members
}

function spellingAt(
  name: string,
  offset: number,
  { map, generated, source, original, imported }: Texts,
): Omit<Spelling, 'declares'> | undefined {
  const segment = map.mappings.covering(generated.positionOf(offset))
  if (segment?.source !== source) return undefined
  const here = generated.offsetOf(segment.generated)
  const there = original.offsetOf(segment.original)
  if (here === undefined || there === undefined) return undefined
  // A call of an import becomes `(0, holder.name)(…)`, and the segment may start at the parenthesis.
  if (offset - here > 8 || !/^(\(\s*(0,\s*)?)?$/.test(generated.text.slice(here, offset))) return undefined

  const written = matchAt(word, original.text, there)?.[0]
  const isProperty = original.text[there - 1] === '.' && original.text[there - 2] !== '.'
  if (written === undefined || isProperty || keywords.has(written)) return undefined
  if (written === name) return { written, expression: name }

  const called = generated.text.slice(offset, offset + name.length + 2)
  if (interopCall.test(called)) return { written, expression: called }
  const members = membersAt(generated.text, offset + name.length)
  const added = members.length - membersAt(original.text, there + written.length).length
  if (added > 0) return { written, expression: name + members.slice(0, added).join('') }
  // A tool's temporaries (`_a`) are mapped to whatever they stand for, and are no renaming of it.
  const isRenaming =
    map.names[segment.name] === written ||
    name.replace(/^_|[_$]?\d+$/g, '') === written ||
    (imported.has(written) && !/^_\w{1,3}$/.test(name))
  return isRenaming ? { written, expression: name } : undefined
}

/** The words in a source's `import` clauses. A bundler replaces these without noting it in the map's names. */
export function importedWords(source: string): Set<string> {
  const clauses = source.match(/^import\s[^'";()]{1,10000}['"]/gm) ?? []
  return new Set(clauses.join(' ').match(new RegExp(identifier, 'gu')))
}

/** Reads, at each place where a variable stands, what the original has there. */
export function spellingsOf({ name, declarations, uses }: Variable, texts: Texts): Spelling[] {
  const found = new Map<string, Spelling>()
  for (const offset of [...declarations, ...uses]) {
    const spelling = spellingAt(name, offset, texts)
    if (!spelling || found.has(spelling.written)) continue
    found.set(spelling.written, { ...spelling, declares: declarations.includes(offset) })
  }
  return [...found.values()]
}
