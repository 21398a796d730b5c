import type { Launch } from '../../shared/contract/targets'

/** A launch as it is typed. */
export interface LaunchForm {
  kind: Launch['kind']
  program: string
  args: string
  cwd: string
  env: string
}

/** Quotes group words. Nothing else is special, so that a Windows path or a `$` arrives as typed. */
function wordsOf(text: string): string[] {
  const quotedPart = /"([^"]*)"|'([^']*)'/g
  if (/["']/.test(text.replace(quotedPart, '')))
    throw new Error('The arguments have a quote that is not closed.')
  const words = text.match(/(?:"[^"]*"|'[^']*'|\S)+/g) ?? []
  return words.map((word) =>
    word.replace(quotedPart, (_whole, double?: string, single?: string) => double ?? single ?? ''),
  )
}

function quotedWord(word: string): string {
  if (/^[^\s"']+$/.test(word)) return word
  return `"${word.replaceAll('"', `"'"'"`)}"`
}

function environmentOf(text: string): Record<string, string> {
  const settings = text.split(/\r?\n/).flatMap((line, index) => {
    if (/^\s*(#|$)/.test(line)) return []
    const [, name, value] = /^\s*(?:export\s+)?([^\s=]+)\s*=\s*(.*?)\s*$/.exec(line) ?? []
    if (name === undefined || value === undefined)
      throw new Error(`Line ${index + 1} of the environment is not NAME=value.`)
    return [[name, value.replace(/^(["'])(.*)\1$/, '$2')] as const]
  })
  return Object.fromEntries(settings)
}

export function launchOf({ kind, program, args, cwd, env }: LaunchForm): Launch {
  const folderOfScript =
    kind === 'script' ? /^((?:[a-z]:)?[\\/].*)[\\/][^\\/]+$/i.exec(program.trim())?.[1] : undefined
  return {
    kind,
    program: program.trim(),
    args: wordsOf(args),
    cwd: cwd.trim() || folderOfScript,
    env: environmentOf(env),
  }
}

export function formOf({ kind, program, args = [], cwd = '', env = {} }: Launch): LaunchForm {
  const lines = Object.entries(env).map(
    ([name, value]) => `${name}=${/^[\s"']|\s$/.test(value) ? `"${value}"` : value}`,
  )
  return { kind, program, args: args.map(quotedWord).join(' '), cwd, env: lines.join('\n') }
}
