import { describe, expect, it } from 'vitest'
import { inspect, reflect } from '../../../main/agent/mirrors'
import { parametersIn } from '../../../main/agent/mirrors/parameters'

class Point {
  #id = 7
  constructor(
    public x: number,
    public y: number,
  ) {}
  get length() {
    return Math.hypot(this.x, this.y)
  }
  distanceTo(other: Point) {
    return Math.hypot(this.x - other.x, this.y - other.y) + this.#id * 0
  }
}

describe('a mirror', () => {
  it('lists own, private and inherited slots, short of Object.prototype', () => {
    const point = new Point(3, 4)
    expect(reflect(point).listSlots()).toEqual([
      { name: 'x', kind: 'field', writable: true, owner: point },
      { name: 'y', kind: 'field', writable: true, owner: point },
      { name: '#id', kind: 'field', writable: true, owner: point },
      { name: 'length', kind: 'accessor', writable: false, owner: Point.prototype },
      { name: 'distanceTo', kind: 'method', writable: true, owner: Point.prototype },
    ])
    expect(
      reflect(point)
        .listFields()
        .map(({ name }) => name),
    ).toEqual(['x', 'y', '#id'])
  })

  it('adds a read-only slot, reads a field through its slot, invokes a method and removes the slot', () => {
    const point = new Point(3, 4)
    const mirror = reflect(point)
    mirror.addSlot('z', 0, { readOnly: true })
    expect(() => mirror.grabSlot('z').set(1)).toThrow('Cannot write z: the slot is read-only.')
    expect(point).toHaveProperty('z', 0)
    expect(mirror.grabSlot('x').get()).toBe(3)
    expect(mirror.invoke('distanceTo', [new Point(0, 0)])).toBe(5)
    mirror.removeSlot('z')
    expect('z' in point).toBe(false)
  })

  it('reads and writes a private field, and gives a method’s source', () => {
    const mirror = reflect(new Point(3, 4))
    mirror.grabSlot('#id').set(8)
    expect(mirror.grabSlot('#id').get()).toBe(8)
    expect(mirror.grabSlot('distanceTo')).toMatchObject({
      parameters: ['other'],
      source: `${Point.prototype.distanceTo}`,
    })
  })

  it('is enough for a test runner of ten lines', () => {
    function runTests(suite: object) {
      const mirror = reflect(suite)
      const tests = mirror
        .listMethods()
        .filter((m) => String(m.name).startsWith('test') && m.parameters.length === 0)
      return tests.map(({ name }) => {
        try {
          mirror.invoke(name)
          return `${String(name)} passed`
        } catch (error) {
          return `${String(name)} failed: ${(error as Error).message}`
        }
      })
    }
    class Base {
      testInherited() {}
    }
    class Suite extends Base {
      testData = [1]
      testFails() {
        throw new Error(`${this.testData} is wrong`)
      }
      testWith(_input = 1) {}
      prepare() {}
    }
    expect(runTests(new Suite())).toEqual(['testFails failed: 1 is wrong', 'testInherited passed'])
  })

  it('says why it cannot do something', () => {
    const mirror = reflect(new Point(3, 4))
    expect(() => reflect(null as never)).toThrow('not null')
    expect(() => mirror.grabSlot('w')).toThrow('This Point has no slot w.')
    expect(() => mirror.grabSlot({} as never)).toThrow('The name of a slot is')
    expect(() => mirror.addSlot('x', 1)).toThrow('has that slot already')
    expect(() => mirror.removeSlot('distanceTo')).toThrow('it is inherited')
    expect(() => mirror.invoke('x')).toThrow('it is not a method')
    expect(() => mirror.grabSlot('length').set(1)).toThrow('a getter and no setter')
    expect(() => reflect(Object.freeze({})).addSlot('a')).toThrow('the object is frozen')
  })

  it('needs no workbench but for a syntax tree', async () => {
    const point = new Point(3, 4)
    expect(inspect(point)).toBe(point)
    await expect(reflect(point).ast('distanceTo')).rejects.toThrow('attached')
  })
})

it.each([
  ['total() {}', []],
  ['x => x', ['x']],
  ['async x => f(x)', ['x']],
  ['async *[key("a")](a, b,) {}', ['a', 'b']],
  ["'a(b'(c) {}", ['c']],
  ['function f(a = g(1, 2), { b, c = 1 } = {}, ...rest) {}', ['a', '{ b, c = 1 }', '...rest']],
  ['(a /* x, y) */, b = ")", c = /[,)]/, d = () => 1 // ),\n) => 0', ['a', 'b', 'c', 'd']],
])('finds the parameters of %s', (source, parameters) => {
  expect(parametersIn(source)).toEqual(parameters)
})
