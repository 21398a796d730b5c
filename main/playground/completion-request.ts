const word = /#?[\p{ID_Continue}$]*$/u
const openers: Record<string, string> = { ')': '(', ']': '[', '}': '{' }

/** What the text before the cursor asks for. */
export type CompletionRequest = { prefix: string } & (
  | { kind: 'name' }
  | { kind: 'member'; receiver: string }
  | { kind: 'chest' }
  | { kind: 'key'; chest: { name: string } | { expression: string } }
  | { kind: 'nothing' }
)

function startOfString(code: string, closing: number): number {
  let at = closing - 1
  while (at >= 0 && (code[at] !== code[closing] || code[at - 1] === '\\')) at--
  return at
}

function startOfBrackets(code: string, closing: number): number {
  for (let at = closing - 1; at >= 0; at--) {
    const character = code.charAt(at)
    if (character === openers[code.charAt(closing)]) return at
    if (character in openers) at = startOfBrackets(code, at)
    else if (`'"\``.includes(character)) at = startOfString(code, at)
  }
  return -1
}

/** The chain of names, calls and indexes that a text ends with. */
function chainAtEnd(code: string): string {
  let start = code.length
  while (start > 0) {
    const last = code.charAt(start - 1)
    if (last === ')' || last === ']') {
      start = startOfBrackets(code, start - 1)
      continue
    }
    if (`'"\``.includes(last)) return code.slice(Math.max(0, startOfString(code, start - 1)))
    start -= word.exec(code.slice(Math.max(0, start - 200), start))?.[0].length ?? 0
    const dot = /(?<!\.)\s*[?!]?\.$/.exec(code.slice(Math.max(0, start - 200), start))
    if (!dot) break
    start -= dot[0].length
  }
  return code.slice(Math.max(0, start)).trim()
}

const chestName = /\bChest(?:\.weak)?\.(?:named|inChest)\(\s*['"`]([^'"`\n]*)$/
const chestKey = /\.(?:at|fetch|has|removeNamed|inspectAt)\(\s*['"`]([^'"`\n]*)$/

export function completionRequest(wholeCode: string): CompletionRequest {
  const code = wholeCode.slice(-2000)
  const naming = chestName.exec(code)
  if (naming) return { kind: 'chest', prefix: naming[1] ?? '' }
  const keying = chestKey.exec(code)
  if (keying) {
    const receiver = chainAtEnd(code.slice(0, keying.index))
    const name = /^Chest(?:\.weak)?\.named\(\s*(['"`])([^\\]*)\1\s*\)$/.exec(receiver)?.[2]
    const expression = /^Chest(\.weak)?$/.test(receiver) ? `${receiver}.default` : receiver
    return { kind: 'key', prefix: keying[1] ?? '', chest: name === undefined ? { expression } : { name } }
  }

  const prefix = word.exec(code)?.[0] ?? ''
  const before = code.slice(0, code.length - prefix.length)
  const unquoted = before.slice(before.lastIndexOf('\n') + 1).replace(/(['"])(?:\\.|(?!\1)[^\\])*\1/g, '')
  if (/['"]|\/\//.test(unquoted) || /^\d/.test(prefix)) return { kind: 'nothing', prefix }
  const dot = /(?<!\.)\s*[?!]?\.$/.exec(before)
  if (!dot) return { kind: 'name', prefix }
  const receiver = chainAtEnd(before.slice(0, dot.index))
  return receiver && !/^\d+$/.test(receiver)
    ? { kind: 'member', prefix, receiver }
    : { kind: 'nothing', prefix }
}
