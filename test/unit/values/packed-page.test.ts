import fc from 'fast-check'
import { expect, it } from 'vitest'
import { packPage } from '../../../shared/values/packed-page'
import { packedPageSchema } from '../../../shared/values/packed-page-schema'
import { pageSchema } from '../../../shared/values/schemas'
import { rowRoles, tokenStyles, valueKinds } from '../../../shared/values/value'

const seeded = { seed: 20_261_221, numRuns: 300 }
const text = fc.oneof(fc.string({ unit: 'binary' }), fc.constantFrom('0', '1', ''))
const withSome = (required, optional) =>
  fc.record({ ...required, ...optional }, { requiredKeys: Object.keys(required), noNullPrototype: true })

const anyValue = withSome(
  {
    target: fc.constant('target'),
    handle: text,
    kind: fc.constantFrom(...valueKinds),
    preview: fc.array(fc.tuple(fc.constantFrom(...tokenStyles), fc.string({ unit: 'binary', minLength: 1 }))),
    expandable: fc.boolean(),
  },
  { identity: fc.integer({ min: 1 }), tags: fc.array(withSome({ chest: text, key: text }, {})) },
)
const anySlot = fc.oneof(
  withSome({ kind: fc.constant('item'), index: fc.nat(2) }, {}),
  withSome({ kind: fc.constantFrom('property', 'private', 'internal'), name: text }, {}),
  withSome({ kind: fc.constant('symbol'), handle: text }, {}),
)
const anyRow = withSome(
  { slot: anySlot, name: text, role: fc.constantFrom(...rowRoles) },
  {
    value: anyValue,
    key: anyValue,
    nonEnumerable: fc.constant(true),
    readOnly: fc.constant(true),
    inheritedFrom: text,
  },
)
const anyPage = withSome({ total: fc.nat(), items: fc.nat(), rows: fc.array(anyRow, { minLength: 1 }) }, {})
const sent = (page) => JSON.parse(JSON.stringify(packPage('target', page)))

it('gives back any page', () => {
  fc.assert(
    fc.property(anyPage, (page) => void expect(packedPageSchema.parse(sent(page))).toEqual(page)),
    seeded,
  )
})

it('refuses a damaged row, or makes a sound one of it', () => {
  let refused = 0
  fc.assert(
    fc.property(anyPage, fc.nat(6), fc.nat(7), fc.jsonValue(), (page, part, subpart, junk) => {
      const packed = sent(page)
      const [row] = packed.rows
      if (Array.isArray(row[part]) && subpart < 7) row[part][subpart] = junk
      else row[part] = junk
      const unpacked = packedPageSchema.safeParse(packed)
      if (unpacked.success) expect(pageSchema.parse(unpacked.data)).toEqual(unpacked.data)
      else refused++
    }),
    seeded,
  )
  expect(refused).toBeGreaterThan(seeded.numRuns / 2)
})
