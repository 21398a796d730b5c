import { expect, it } from 'vitest'
import { positionIn } from '../../../renderer/inspector/counts'
import { indented, indentOf, outdented } from '../../../renderer/inspector/editing/indentation'
import { hexLine } from '../../../renderer/inspector/views/hex'

it('takes a method’s indentation off for editing, and puts it back', () => {
  const source = 'total() {\n    const a = 1\n\n    return a\n  }'
  const shown = outdented(source, indentOf(source))
  expect(shown).toBe('total() {\n  const a = 1\n\n  return a\n}')
  expect(indented(shown, indentOf(source))).toBe(source)
})

it('never moves the lines of a template literal', () => {
  const source = 'text() {\n    return `a\n    b`\n  }'
  expect(indentOf(source)).toBe('')
  expect(indented(source, '  ')).toBe(source)
})

it('reads a position as decimal, hexadecimal or from the end', () => {
  expect(['999,999', '0x10', '-1'].map((text) => positionIn(text, 1e6))).toEqual([999_999, 16, 999_999])
  for (const text of ['', 'x', '1.5', '1000000'])
    expect(() => positionIn(text, 1e6)).toThrow('from 0 to 999,999')
})

it('writes bytes as hex and as text', () => {
  expect(hexLine(32, Uint8Array.of(0x41, 0, 0xff))).toEqual({
    offset: '00000020',
    hex: '41 00 ff'.padEnd(48),
    text: 'A··',
  })
})
