import { readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, it } from 'vitest'
import type { Arrangement } from '../../../shared/inspector/jobs'
import { startInspecting, textOf } from '../../support/inspector'
import { tempFolder } from '../../support/workbench'

const lines = `
class Line {
  #cost
  constructor(sku, price, cost) { Object.assign(this, { sku, price }); this.#cost = cost }
}
globalThis.lines = [new Line('lamp 10', 39, 3), new Line('=desk', 249, 1), { sku: 'lamp 9', note: 'sold out' }, new Line('pen', 2, 2)]
`

describe('a table', () => {
  it('sorts, filters and exports inside the target, and leaves the collection as it is', async () => {
    const { open, run, target } = await startInspecting(lines)
    const { id, handle, ask, traits } = await open('lines')
    const page = () => ask({ kind: 'table', handle, offset: 0, count: 10 })
    const arranged = async (arrangement: Partial<Arrangement>) => {
      await run('inspector.arrange', { id, handle, filter: '', ...arrangement })
      return (await page()).records.map(({ index }) => index)
    }
    expect(await traits()).toMatchObject({ records: true, numbers: false, items: 4 })
    expect((await page()).columns).toEqual(['sku', 'price', '#cost', 'note'])
    expect((await page()).records[2]?.cells.map(textOf)).toEqual([
      "'lamp 9'",
      undefined,
      undefined,
      "'sold out'",
    ])
    expect(await arranged({ sort: { column: 'price', descending: false } })).toEqual([3, 0, 1, 2])
    expect(await arranged({ sort: { column: '#cost', descending: true } })).toEqual([0, 3, 1, 2])
    expect(await arranged({ filter: 'LAMP', sort: { column: 'sku', descending: false } })).toEqual([2, 0])
    expect(await arranged({ filter: '"sold out"' })).toEqual([2])
    expect(await arranged({ filter: 'sku != pen #cost<=2' })).toEqual([1])
    expect(await arranged({})).toEqual([0, 1, 2, 3])
    await expect(arranged({ filter: 'prize > 1' })).rejects.toThrow('There is no column “prize”')

    await arranged({ filter: 'price > 20', sort: { column: 'price', descending: true } })
    const folder = tempFolder()
    expect(await run('inspector.exportTable', { id, handle, path: join(folder, 'lines.csv') })).toEqual({
      records: 2,
    })
    expect(readFileSync(join(folder, 'lines.csv'), 'utf8')).toBe(
      "\uFEFFsku,price,#cost,note\r\n'=desk,249,1,\r\nlamp 10,39,3,\r\n",
    )
    await expect(run('inspector.exportTable', { id, handle, path: folder })).rejects.toThrow(
      `Cannot write ${folder}`,
    )
    expect(readdirSync(folder)).toEqual(['lines.csv'])
    expect(await target.text('lines[0].sku')).toBe("'lamp 10'")
  })

  it('sorts a large Map by its keys and its fields', async () => {
    const { open, run } = await startInspecting()
    const { id, handle, ask } = await open(
      "new Map(Array.from({ length: 20000 }, (_, i) => ['k' + i, { rank: (i * 7919) % 20000 }]))",
    )
    const at = async (offset: number) => (await ask({ kind: 'table', handle, offset, count: 1 })).records[0]
    await run('inspector.arrange', { id, handle, filter: '', sort: { column: 'rank', descending: false } })
    for (const offset of [0, 12_345, 19_999])
      expect((await at(offset))?.cells.map(textOf)).toEqual([`${offset}`])
    await run('inspector.arrange', { id, handle, filter: '', sort: { descending: true } })
    expect((await at(0))?.name).toBe("'k19999'")
  })
})

describe('other views', () => {
  it('read bytes, text, numbers and causes', async () => {
    const { open, run } = await startInspecting()
    const bytes = await open("Buffer.from('..aé😀z').subarray(2)")
    expect((await bytes.ask({ kind: 'bytes', handle: bytes.handle, offset: 0, count: 3 })).base64).toBe(
      Buffer.from('aé').toString('base64'),
    )
    const inThrees = ({ ask, handle }: typeof bytes) =>
      Promise.all(
        [0, 3, 6].map(async (offset) => (await ask({ kind: 'text', handle, offset, count: 3 })).text),
      )
    expect(await inThrees(bytes)).toEqual(['aé', '', '😀z'])
    expect(await inThrees(await open("'aé😀z'"))).toEqual(['aé', '😀z', ''])
    expect((await (await open("Buffer.from('89504e470d0a1a0a00', 'hex')")).traits()).picture).toBe(
      'image/png',
    )
    expect((await (await open('new Uint8Array([255, 216, 255, 224]).buffer')).traits()).picture).toBe(
      'image/jpeg',
    )

    const series = await open(
      'const series = new Float64Array(1e5); series[50001] = 9; series[7] = NaN; series',
    )
    const plot = await run('inspector.plot', series)
    expect(plot).toMatchObject({ total: 1e5, skipped: 1 })
    expect([plot.points[199], plot.points[200]]).toEqual([
      [0, 0],
      [0, 9],
    ])

    const error = await open(
      "const inner = new TypeError('inner'); const outer = new AggregateError([inner, 5], 'outer'); inner.cause = outer; outer",
    )
    const { causes } = await error.ask({ kind: 'errors', handle: error.handle })
    expect(causes.map(({ relation, stack }) => [relation, stack?.split('\n')[0]])).toEqual([
      ['', 'AggregateError: outer'],
      ['errors[0]', 'TypeError: inner'],
      ['cause (shown above)', undefined],
      ['errors[1]', undefined],
    ])
  })

  it('that a class offers run only when opened, and fail alone', async () => {
    const { open, run, target } = await startInspecting(`
      globalThis.runs = 0
      class Base { static [Symbol.for('chest.views')] = { Broken() { throw new Error('no luck') }, Endless() { for (;;); } } }
      globalThis.Cart = class extends Base {
        #net = 5
        static [Symbol.for('chest.views')] = { Receipt: (cart) => (runs++, 'Net ' + cart.#net) }
      }`)
    await run('settings.change', { timeLimit: 500 })
    const { id, traits } = await open('new Cart()')
    expect([(await traits()).customViews, await target.text('runs')]).toEqual([
      ['Receipt', 'Broken', 'Endless'],
      '0',
    ])
    await expect(run('inspector.runView', { id, title: 'Broken' })).rejects.toThrow('no luck')
    await expect(run('inspector.runView', { id, title: 'Endless' })).rejects.toMatchObject({
      name: 'TimeLimitError',
    })
    await run('settings.change', { timeLimit: 20_000 })
    expect(textOf(await run('inspector.runView', { id, title: 'Receipt' }))).toBe("'Net 5'")
  })
})

describe('a search', () => {
  it('finds keys and values, each with a path that reads it', async () => {
    const { open, run } = await startInspecting()
    const root = await open(
      `new (class { #vault = { 'a b': ['a NEEDLE'] }; index = new Map([['needles', 1], [2, new Set(['needle'])]]); self = this })()`,
    )
    const search = async (within: 'both' | 'keys') =>
      (await run('inspector.search', { id: root.id, text: 'needle', within })).hits
    const hits = await search('both')
    expect(
      hits.map(({ names, access, matched }) => [names.join(' '), access?.join('root'), matched]),
    ).toEqual([
      ["index 'needles'", "root.index.get('needles')", 'key'],
      ['index 2 0', '[...root.index.get(2).values()][0]', 'value'],
      ["#vault 'a b' 0", 'root.#vault["a b"][0]', 'value'],
    ])
    for (const { access, value } of hits)
      expect(textOf(await root.evaluate(access?.join('this') ?? ''))).toBe(textOf(value))
    expect(await search('keys')).toHaveLength(1)

    const many = await open(
      'class Box { #n; constructor(n) { this.#n = n } }; Array.from({ length: 250 }, (_, n) => new Box(n))',
    )
    const found = await run('inspector.search', { id: many.id, text: '237', within: 'values' })
    expect(found.hits.map(({ names }) => names)).toEqual([['237', '#n']])
  })

  it('lets the program run, reports progress, and can be cancelled', async () => {
    const { open, run, workbench, target } = await startInspecting(
      'globalThis.ticks = 0; setInterval(() => ticks++, 1)',
    )
    const { id } = await open('new Array(2 ** 32 - 1)')
    const searching = run('inspector.search', { id, text: 'x', within: 'both', job: 'endless' })
    await workbench.nextEvent('inspector.progress')
    const ticks = Number(await target.text('ticks'))
    await expect.poll(async () => Number(await target.text('ticks'))).toBeGreaterThan(ticks + 5)
    await run('inspector.cancel', { job: 'endless' })
    await expect(searching).rejects.toMatchObject({ name: 'CancelledError' })
  })
})

it('reaches the last row of huge values, for under 20 MB each', async () => {
  const { open, target, workbench } = await startInspecting(`
    const numbers = Array.from({ length: 1e6 }, (_, i) => i)
    globalThis.huge = {
      numbers,
      map: new Map(numbers.entries()),
      set: new Set(numbers),
      object: Object.fromEntries(numbers.slice(0, 2e5).map((i) => ['k' + i, i])),
      buffer: Buffer.alloc(1e8, 7),
      string: Buffer.alloc(5e7, 'x').toString('latin1'),
    }`)
  const used = async () => {
    await workbench.targets.get(target.id).connection.send('HeapProfiler.collectGarbage', undefined)
    return Number(
      await target.text('const { heapUsed, external } = process.memoryUsage(); heapUsed + external'),
    )
  }
  const lastRows = [
    ['numbers', 'items', 999_999, '999999: 999999'],
    ['map', 'items', 999_999, '999999: 999999'],
    ['set', 'items', 999_999, '999999: 999999'],
    ['object', 'slots', 199_999, 'k199999: 199999'],
    ['buffer', 'items', 99_999_999, '99999999: 7'],
    ['string', 'items', 249_999, `249999: '${'x'.repeat(200)}'`],
  ] as const
  for (const [name, part, offset, line] of lastRows) {
    const before = await used()
    const inspector = await open(`huge.${name}`)
    await Promise.all([inspector.traits(), inspector.rows(), inspector.rows('items')])
    expect(await inspector.lines(part, offset, 1)).toEqual([line])
    expect((await used()) - before, name).toBeLessThan(20e6)
  }
})
