import { expect, test } from 'vitest'
import { linkFixture, startLinked } from '../../support/links'
import { nodeBinary, nodeMajors } from '../../support/node-versions'

test.each(nodeMajors)(
  'on Node %i, the corpus, lodash and semver do the same with links on every node',
  async (major) => {
    const { inside, workbench } = await startLinked({
      file: linkFixture('libraries.cjs'),
      node: nodeBinary(major),
    })
    await workbench.run('settings.change', { timeLimit: 50_000 })
    const { before, linked, after, nodes, reached } = await inside(
      async ({ reflect, MetaLink, functions, outcomes }) => {
        // The first run fills semver's caches.
        await outcomes()
        const before = await outcomes()
        const trees = await Promise.all(functions.map(([holder, name]) => reflect(holder).ast(name)))
        const nodes = trees.flatMap((tree) => tree.find())
        const links = [
          new MetaLink({ metaObject: 'node', selector: 'tag' }),
          new MetaLink({ metaObject() {}, control: 'after' }),
        ]
        await Promise.all(nodes.flatMap((node) => links.map((link) => node.link(link))))
        const linked = await outcomes()
        await Promise.all(links.map((link) => link.uninstall()))
        return {
          before,
          linked,
          after: await outcomes(),
          nodes: nodes.length,
          reached: nodes.filter((node) => node.hasTag()).length,
        }
      },
    )
    expect(linked).toEqual(before)
    expect(after).toEqual(before)
    expect(nodes).toBeGreaterThan(2500)
    expect(reached).toBeGreaterThan(nodes * 0.6)
    expect(await workbench.problems()).toEqual([])
  },
)
