import { expect, it } from 'vitest'
import { defaultSettings } from '../../../shared/contract/settings'

const modules = import.meta.glob('../../../{main,renderer,shared}/**/limits.ts', { eager: true })
const sources = import.meta.glob('../../../{main,renderer,shared}/**/limits.ts', {
  eager: true,
  query: '?raw',
  import: 'default',
})

/** Headings, with the folders whose limits stand under each. */
const sections = {
  'Targets and connections': /\/(cdp|targets|core)\//,
  'Program output': /\/output\//,
  Values: /\/values\//,
  Playground: /\/playground\//,
  Debugger: /\/debugger\//,
  Chests: /\/chests\//,
  Inspector: /\/inspector\//,
  'Snapshots and the disk': /\/(snapshot|store)\/limits/,
  'Imported and exported files': /\/formats\//,
  'Persisted variables': /\/persisted\//,
  MetaLinks: /\/links\//,
  'The app': /\/(app|launcher|settings|ui|shell)\//,
}

function shown(value: unknown, description: string): [what: string, limit: string] {
  if (typeof value !== 'number') return [description, Object.values(value as object).join(' × ')]
  if (description.startsWith('Milliseconds')) {
    return [description.replace('Milliseconds', 'Time'), value >= 1000 ? `${value / 1000} s` : `${value} ms`]
  }
  return [description, value.toLocaleString('en')]
}

function rowsOf(path: string): string[] {
  const exported = modules[path] as Record<string, object>
  const values = Object.assign({}, ...Object.values(exported), exported)
  const documented = [
    ...String(sources[path]).matchAll(/\/\*\* (.*) \*\/\n\s*(?:export const )?(\w+)(?::| =)/g),
  ]
  return documented.map(
    ([, description = '', name = '']) => `| ${shown(values[name], description).join(' | ')} |`,
  )
}

it('states each limit of the code in docs/limits.md (`npm test -- limits -u` writes it)', async () => {
  const paths = Object.keys(modules).sort()
  expect(
    paths.filter((path) => Object.values(sections).filter((folders) => folders.test(path)).length !== 1),
  ).toEqual([])
  const tables = Object.entries(sections).map(([heading, folders]) =>
    [
      `## ${heading}\n`,
      '| What | Limit |',
      '| --- | --- |',
      ...paths.filter((path) => folders.test(path)).flatMap(rowsOf),
    ].join('\n'),
  )
  const introduction = `# Limits

Input past a limit is refused with a message that names it, unless its row says what happens instead. Evaluated code, and a getter that you run, are stopped after ${defaultSettings.timeLimit / 1000} s; that one is a setting. This page is written from the \`limits.ts\` files by \`npm test -- limits -u\`.`
  await expect(`${[introduction, ...tables].join('\n\n')}\n`).toMatchFileSnapshot('../../../docs/limits.md')
})
