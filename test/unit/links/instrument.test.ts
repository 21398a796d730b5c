import { readFileSync } from 'node:fs'
import { createRequire } from 'node:module'
import { runInThisContext } from 'node:vm'
import fc from 'fast-check'
import { describe, expect, test } from 'vitest'
import { callable } from '../../../main/agent/links/runtime/hit'
import { Site } from '../../../main/agent/links/runtime/site'
import { instrument } from '../../../main/links/instrument/instrument'
import { nodesOf } from '../../../main/links/syntax/nodes'
import { functionAt, parseScript } from '../../../main/links/syntax/parse'
import { whyIrreplaceable } from '../../../main/links/syntax/replaceable'
import { onOneLine } from '../../../main/links/window/conditions'

const require = createRequire(import.meta.url)
const file = require.resolve('../../fixtures/links/corpus.cjs')
const { cases, outcomeOf } = require(file)
const script = parseScript(readFileSync(file, 'utf8'), false)

function prepare(name: string) {
  const source = String(cases[name])
  const found = functionAt(script, script.lines.text.indexOf(source) + source.indexOf('('))
  if (!found) throw new Error(`No function ${name}`)
  return { found, nodes: nodesOf(found.node) }
}

function compile(name: string, links: { node: number; control: string }[]) {
  const { found, nodes } = prepare(name)
  const sites = nodes.nodes.map(() => new Site())
  const link = { hits: 0, running: false, wake() {}, fail: expect.unreachable }
  for (const { node, control } of links) {
    const { kind, syntax } = nodes.nodes[node]
    const inside = syntax.type === 'ReturnStatement' && kind === 'return' ? syntax.argument : syntax
    if (
      control === 'instead' &&
      (kind === 'statement' || kind === 'return') &&
      inside &&
      whyIrreplaceable(inside)
    )
      continue
    const run = (hit) => (control === 'instead' ? hit.proceed() : undefined)
    // A link of its own each time, since one never fires inside itself.
    const own = Object.create(link, { hits: { get: () => link.hits, set: (hits) => (link.hits = hits) } })
    sites[node].add({ control, run, link: own, uses: new Set(node % 2 ? ['context'] : []), expressions: {} })
  }
  const plan = {
    privateNames: [],
    sites: sites.flatMap((site, node) => (site.all.length ? site.planAs(node) : [])),
  }
  const { code } = instrument(found, nodes, plan, '')
  const hooks = {
    sites,
    callable,
    apply: Reflect.apply,
    construct: Reflect.construct,
    home: Object.prototype,
  }
  return { code, link, copy: runInThisContext(code)(hooks) }
}

describe.each(Object.keys(cases))('the corpus function %s', (name) => {
  const inner = prepare(name)
    .nodes.nodes.map((_, node) => node)
    .slice(1)

  test.each(['before', 'after', 'instead'])(
    'behaves as before with a link %s every node',
    async (control) => {
      const { copy, link } = compile(
        name,
        inner.map((node) => ({ node, control })),
      )
      expect(await outcomeOf(copy)).toBe(await outcomeOf(cases[name]))
      expect(link.hits).toBeGreaterThan(inner.length / 3)
    },
  )

  test('behaves as before with links on any of its nodes, and keeps its lines', async () => {
    const expected = await outcomeOf(cases[name])
    const { found } = prepare(name)
    const links = fc.array(
      fc.record({ node: fc.constantFrom(...inner), control: fc.constantFrom('before', 'after', 'instead') }),
      { maxLength: 25, size: 'max' },
    )
    await fc.assert(
      fc.asyncProperty(links, async (chosen) => {
        const { copy, code } = compile(name, chosen)
        expect(await outcomeOf(copy), code.trim()).toBe(expected)
        expect(code.split('\n').length).toBe(script.lines.positionOf(found.node.end).lineNumber + 1)
      }),
      { seed: 7, numRuns: 25 },
    )
  })
})

test('code put on one line means what it meant', () => {
  const code = '(() => {\n  let a = 1 // one\n  a++\n  return `${a}\n` + "x" /* b\n */\n})()'
  expect(onOneLine(code)).not.toContain('\n')
  expect(runInThisContext(`[${onOneLine(code)}][0]`)).toBe('2\nx')
})
