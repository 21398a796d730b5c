import { describe, expect, it } from 'vitest'
import { nameOfCode } from '../../../renderer/playground/code-names'
import { wrap } from '../../../renderer/playground/wrap'
import { editsText, isKey, keyLabel } from '../../../renderer/shell/keys'
import { bestMatches } from '../../../renderer/ui/match'

const press = (key, code, held = {}) => ({
  key,
  code,
  ctrlKey: false,
  metaKey: false,
  altKey: false,
  shiftKey: false,
  ...held,
})

describe('keys', () => {
  it('reads Mod as Cmd on macOS and as Ctrl elsewhere', () => {
    expect(isKey(press('i', 'KeyI', { ctrlKey: true }), 'Mod+I', false)).toBe(true)
    expect(isKey(press('i', 'KeyI', { ctrlKey: true }), 'Mod+I', true)).toBe(false)
    expect(isKey(press('i', 'KeyI', { metaKey: true }), 'Mod+I', true)).toBe(true)
    expect([keyLabel('Mod+Shift+P', false), keyLabel('Mod+Shift+P', true)]).toEqual(['Ctrl+Shift+P', '⌘⇧P'])
  })

  it('tells keys apart by their modifiers', () => {
    expect(isKey(press('F11', 'F11', { shiftKey: true }), 'F11', false)).toBe(false)
    expect(isKey(press('F11', 'F11', { shiftKey: true }), 'Shift+F11', false)).toBe(true)
  })

  it('goes by the letter on a Latin layout, and by the place on any other', () => {
    expect(isKey(press('z', 'KeyY', { ctrlKey: true }), 'Mod+Z', false)).toBe(true)
    expect(isKey(press('z', 'KeyY', { ctrlKey: true }), 'Mod+Y', false)).toBe(false)
    expect(isKey(press('з', 'KeyP', { ctrlKey: true }), 'Mod+P', false)).toBe(true)
    expect(isKey(press('&', 'Digit1', { ctrlKey: true }), 'Mod+1', false)).toBe(true)
  })

  it('leaves a text field its editing keys', () => {
    const keys = ['Delete', 'Mod+Z', 'Mod+Shift+Z', 'Mod+C', 'F2', 'Shift+F11', 'Mod+Enter', 'Mod+Shift+C']
    expect(keys.filter(editsText)).toEqual(['Delete', 'Mod+Z', 'Mod+Shift+Z', 'Mod+C'])
  })
})

describe('wrapping a message', () => {
  it('breaks at spaces and line ends, inside a word only when it must, and says when it cut', () => {
    expect(wrap('one two three\nabcdefghij', 7, 9)).toEqual(['one two', 'three', 'abcdefg', 'hij'])
    expect(wrap('one two three four', 7, 2)).toEqual(['one two', 'three…'])
  })
})

describe('the name offered for a result', () => {
  it.each([
    ['order.customer;', 'customer'],
    ['const a = 1\nthis.#token', 'token'],
    ['order.lines[2]', 'lines_2'],
    ["Chest.named('runs').at('before deploy')", 'before deploy'],
    ['price * count', 'result'],
  ])('for %j is %s', (code, name) => expect(nameOfCode(code)).toBe(name))
})

describe('matching', () => {
  it('puts a start before a word, and a word before scattered letters', () => {
    const items = ['Restart', 'Set up', 'Go to step', 'Step over', 'Show the problems'].map((label) => ({
      label,
    }))
    expect(bestMatches(items, 'step').map(({ label }) => label)).toEqual([
      'Step over',
      'Go to step',
      'Show the problems',
    ])
  })

  it('finds a file by the end of its path, and a library before a file that merely has the letters', () => {
    const files = [
      'lib/server/cli/utils/is.js',
      'lib/server/utils.js',
      'src/servers/mute/ails.js',
      'src/utils.js',
    ]
    const items = files.map((path) => ({
      path,
      label: path.replace(/.*\//, ''),
      detail: path.replace(/[^/]*$/, ''),
    }))
    const found = (query: string) =>
      bestMatches(items, query, ({ path }) => path.startsWith('lib')).map(({ path }) => files.indexOf(path))
    expect(found('server/utils')).toEqual([1, 2, 0])
    expect(found('utils')).toEqual([3, 1, 0, 2])
    expect(found('')).toEqual([2, 3])
  })
})
