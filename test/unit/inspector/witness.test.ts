import { expect, it } from 'vitest'
import { Witness } from '../../../main/agent/inspector/live/witness'
import { slotsOf } from '../../../main/agent/values/slots'

class Account {
  #balance = 0
  deposit() {
    return ++this.#balance
  }
}

function witnessOf(object: object, offset = 0): Witness {
  const witness = new Witness()
  witness.rows(object, slotsOf(object, offset, 30, { methods: true }).slots, false)
  return witness
}

const makeShop = () => ({
  count: 0 as number | undefined,
  customer: { name: 'Ada', orders: [1], address: { street: 'a' } },
  list: [1, 2],
  stock: new Map([['pen', 1]]),
  tags: new Set(['a']),
  opened: new Date(0),
  bytes: new Uint8Array(2),
  failure: new Error('one'),
  account: new Account(),
})

const changes: Record<string, (shop: ReturnType<typeof makeShop>) => unknown> = {
  'a field': (shop) => Object.assign(shop, { count: -0 }),
  'a new field': (shop) => Object.assign(shop, { note: undefined }),
  'a removed field': (shop) => delete shop.count,
  'an equal object in its place': (shop) => Object.assign(shop, { list: [1, 2] }),
  'a field in a preview': (shop) => Object.assign(shop.customer, { name: 'Bo' }),
  'a length in a preview': (shop) => shop.customer.orders.push(2),
  'an item': (shop) => shop.list.reverse(),
  'an entry': (shop) => shop.stock.set('pen', 2),
  'a member': (shop) => shop.tags.add('b').delete('a'),
  'a date': (shop) => shop.opened.setTime(1),
  'a byte': (shop) => shop.bytes.fill(1),
  'a message': (shop) => Object.assign(shop.failure, { message: 'two' }),
  freezing: (shop) => Object.freeze(shop),
  'a hidden field': (shop) => Object.defineProperty(shop, 'count', { enumerable: false }),
  'a field hidden from a preview': (shop) =>
    Object.defineProperty(shop.customer, 'name', { enumerable: false }),
  'a getter in place of a field': (shop) => Object.defineProperty(shop, 'count', { get: () => 0 }),
  'a new prototype': (shop) => Object.setPrototypeOf(shop, Account.prototype),
  'a new class in a preview': (shop) => Object.setPrototypeOf(shop.customer, Account.prototype),
  'a private field': (shop) => shop.account.deposit(),
}

it.each(Object.entries(changes))('notices %s', (_, change) => {
  const shop = makeShop()
  const witness = witnessOf(shop)
  shop.customer.address.street = 'not on screen'
  expect(witness.holds()).toBe(true)
  change(shop)
  expect(witness.holds()).toBe(false)
})

it('notices a method added to a superclass, and a frozen array', () => {
  class Base {}
  const [object, list] = [new (class extends Base {})(), [1]]
  const witnesses = [witnessOf(object), witnessOf(list)]
  Object.assign(Base.prototype, { added() {} })
  Object.defineProperty(list, 0, { writable: false })
  expect(witnesses.map((witness) => witness.holds())).toEqual([false, false])
})

it('notices a change far into a Map', () => {
  const map = new Map(Array.from({ length: 9000 }, (_, key) => [key, 0]))
  const witness = witnessOf(map, 8000)
  map.set(5, 1)
  expect(witness.holds()).toBe(true)
  map.set(8005, 1)
  expect(witness.holds()).toBe(false)
})
