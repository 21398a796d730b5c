import { once } from 'node:events'
import { Worker } from 'node:worker_threads'
import { z } from 'zod'
import { Mappings, type Section } from './mappings'

export interface ParsedMap {
  /** As the map spells them, with its `sourceRoot`. */
  sources: { name: string; content?: string; ignored: boolean }[]
  names: string[]
  mappings: Mappings
}

const count = z.number().int().nonnegative()
const plainSchema = z.object({
  sourceRoot: z.string().nullish(),
  sources: z.array(z.string().nullable()),
  sourcesContent: z.array(z.string().nullable()).nullish(),
  names: z.array(z.coerce.string()).nullish(),
  mappings: z.string(),
  ignoreList: z.array(count).nullish(),
})
const indexSchema = z.object({
  sections: z.array(z.object({ offset: z.object({ line: count, column: count }), map: plainSchema })),
})

const largestParsedInPlace = 2_000_000
const parsingThread = `import('node:worker_threads').then((thread) =>
  thread.parentPort.postMessage(JSON.parse(thread.workerData)))`

async function parseJson(text: string): Promise<unknown> {
  if (text.length <= largestParsedInPlace) return JSON.parse(text)
  const [parsed] = await once(
    new Worker(parsingThread, { eval: true, workerData: text, execArgv: [] }),
    'message',
  )
  return parsed
}

/** Reads a source map, plain or in sections. An error's message continues "the map is broken: …". */
export async function parseMap(text: string): Promise<ParsedMap> {
  const json = await parseJson(text.replace(/^\uFEFF?(\)\]\}'.*\n)?/, '')).catch(() => {
    throw new Error('it is not JSON')
  })
  const plain = plainSchema.safeParse(json).data
  const parts = plain
    ? [{ offset: { line: 0, column: 0 }, map: plain }]
    : indexSchema.safeParse(json).data?.sections
  if (!parts) throw new Error('it lacks its sources or its mappings')

  const sources: ParsedMap['sources'] = []
  const names: string[] = []
  const sections: Section[] = []
  for (const { offset, map } of parts) {
    sections.push({
      mappings: map.mappings,
      offset: { lineNumber: offset.line, columnNumber: offset.column },
      firstSource: sources.length,
      firstName: names.length,
    })
    const root = map.sourceRoot ? map.sourceRoot.replace(/\/?$/, '/') : ''
    const ignored = new Set(map.ignoreList)
    for (const [index, source] of map.sources.entries()) {
      const name = source ?? ''
      sources.push({
        name: /^([a-z][\w+.-]*:|\/)/i.test(name) ? name : root + name,
        content: map.sourcesContent?.[index] ?? undefined,
        ignored: ignored.has(index),
      })
    }
    for (const name of map.names ?? []) names.push(name)
  }
  return { sources, names, mappings: await Mappings.decode(sections) }
}
