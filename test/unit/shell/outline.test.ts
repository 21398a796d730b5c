import fc from 'fast-check'
import { describe, expect, it } from 'vitest'
import { treeLimits } from '../../../renderer/values/limits'
import { Outline } from '../../../renderer/values/outline'
import { Selection } from '../../../renderer/values/selection'

const reader = { current: (node) => node, rowsOf: (node) => node.children }
const linesOf = (outline) => Array.from({ length: outline.size }, (_, at) => outline.lineAt(at))
const drawn = (outline) => linesOf(outline).map(({ depth, node }) => `${depth} ${node?.key ?? 'empty'}`)
const leaves = (...keys) => keys.map((key) => ({ key }))

function replaceRows(outline, rows) {
  outline.root.setRows(rows)
  outline.reconcile(outline.root)
}

function counted(total, version = 1) {
  const source = {
    version,
    loads: 0,
    async load(offset, count) {
      source.loads++
      const length = Math.min(count, total - offset)
      return { total, nodes: Array.from({ length }, (_, at) => ({ key: `${version}:${offset + at}` })) }
    },
  }
  return source
}

async function load(outline, branch, index) {
  await branch.load(index)
  outline.reconcile(branch)
}

describe('an outline', () => {
  it('lists what a plain walk of the tree lists, through any folding and reordering', () => {
    const shape = fc.letrec((tie) => ({
      rows: fc.array(fc.option(tie('rows'), { maxDepth: 3, nil: undefined }), { maxLength: 4 }),
    })).rows
    const nodesOf = (rows, prefix = '') =>
      rows.map((below, at) => ({ key: prefix + at, children: below && nodesOf(below, `${prefix}${at}.`) }))
    const reversed = (nodes) =>
      nodes.toReversed().map((node) => ({ ...node, children: node.children && reversed(node.children) }))
    const walk = (nodes, open, depth = 0) =>
      nodes.flatMap(({ key, children }) => {
        const below = !open.has(key)
          ? []
          : children.length
            ? walk(children, open, depth + 1)
            : [`${depth + 1} empty`]
        return [`${depth} ${key}`, ...below]
      })
    const steps = fc.array(fc.oneof({ arbitrary: fc.nat(), weight: 5 }, fc.constant('reverse')), {
      minLength: 5,
      maxLength: 40,
    })

    fc.assert(
      fc.property(shape, steps, (rows, actions) => {
        let nodes = nodesOf(rows)
        const outline = new Outline(nodes, reader)
        const open = new Set<string>()
        for (const action of actions) {
          const line = typeof action === 'number' && outline.size > 0 && outline.lineAt(action % outline.size)
          if (!line) {
            nodes = reversed(nodes)
            replaceRows(outline, nodes)
          } else if (outline.isExpanded(line)) {
            outline.collapse(line)
            for (const key of open) if (`${key}.`.startsWith(`${line.node.key}.`)) open.delete(key)
          } else if (outline.expand(line)) open.add(line.node.key)
          expect(drawn(outline)).toEqual(walk(nodes, open))
          for (const [at, { branch, index }] of linesOf(outline).entries())
            expect(outline.positionOf(branch, index)).toBe(at)
        }
      }),
      { seed: 2, numRuns: 200 },
    )
  })

  it('reaches the middle of fifty million rows with two pages', async () => {
    const children = counted(50_000_000)
    const outline = new Outline([{ key: 'huge', children, open: true }, { key: 'after' }], reader)
    const { branch } = outline.lineAt(1)
    await load(outline, branch, 0)
    await load(outline, branch, 25_000_000)
    expect(outline.lineAt(25_000_001).node.key).toBe('1:25000000')
    expect(outline.lineAt(50_000_001).node.key).toBe('after')
    expect(children.loads).toBe(2)
  })

  it('keeps a bounded number of pages', async () => {
    const outline = new Outline(counted(1_000_000), reader)
    for (let page = 0; page < 100; page++) await load(outline, outline.root, page * treeLimits.pageRows)
    expect(outline.root.runs()).toHaveLength(treeLimits.keptPages)
  })

  it('shows old rows until new ones arrive, and keeps them when loading fails', async () => {
    const outline = new Outline(counted(2), reader)
    await load(outline, outline.root, 0)
    replaceRows(outline, { version: 2, load: () => Promise.reject(new Error('gone')) })
    expect(outline.root.isFresh(0)).toBe(false)
    await load(outline, outline.root, 0)
    expect(drawn(outline)).toEqual(['0 1:0', '0 1:1'])
    replaceRows(outline, counted(1, 3))
    await load(outline, outline.root, 0)
    expect(drawn(outline)).toEqual(['0 3:0'])
  })

  it('expands a row again when it returns', () => {
    const local = { key: 'local', children: leaves('x') }
    const outline = new Outline([local], reader)
    outline.expand(outline.lineAt(0))
    replaceRows(outline, leaves('other'))
    expect(drawn(outline)).toEqual(['0 other'])
    replaceRows(outline, [...leaves('other'), local])
    expect(drawn(outline)).toEqual(['0 other', '0 local', '1 x'])
  })

  it('leaves folded a row that starts expanded', () => {
    const rows = () => [{ key: 'group', open: true, children: leaves('x') }]
    const outline = new Outline(rows(), reader)
    outline.collapse(outline.lineAt(0))
    replaceRows(outline, rows())
    expect(drawn(outline)).toEqual(['0 group'])
  })
})

describe('a selection', () => {
  const keysOf = (selection) => selection.nodes().map(({ key }) => key)

  it('follows its rows as they move, and drops those that go', () => {
    const outline = new Outline(leaves('a', 'b', 'c', 'd'), reader)
    const selection = new Selection(outline)
    selection.moveTo(0)
    selection.toggle(1)
    selection.toggle(3)
    replaceRows(outline, leaves('d', 'c', 'a'))
    expect(keysOf(selection)).toEqual(['d', 'a'])
    expect(selection.position).toBe(0)
  })

  it('passes to the next row when the only selected one is removed', () => {
    const outline = new Outline(leaves('a', 'b', 'c'), reader)
    const selection = new Selection(outline)
    selection.moveTo(1)
    replaceRows(outline, leaves('a', 'c'))
    expect(keysOf(selection)).toEqual(['c'])
  })
})
