import { pathToFileURL } from 'node:url'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import {
  fileOfUrl,
  isLibrary,
  isPath,
  libraryPatterns,
  urlPatternOf,
} from '../../../main/debugger/sources/paths'

const name = fc
  .string({ unit: fc.constantFrom(...'aZ09 %#?&+$^()[]{}|*\'"é日😀\\\n.'), minLength: 1 })
  .filter((text) => !/^[.\\]/.test(text))

test('any path is found again from its URL, and its pattern matches no other', () => {
  fc.assert(
    fc.property(fc.array(name, { minLength: 1, maxLength: 4 }), (names) => {
      const path = `/${names.join('/')}.js`
      const pattern = new RegExp(urlPatternOf(path))
      expect(fileOfUrl(pathToFileURL(path).href)).toBe(path)
      for (const url of [path, pathToFileURL(path).href, `${pathToFileURL(path)}?t=1`])
        expect(url).toMatch(pattern)
      for (const url of [`${path}x`, `/x${path}`]) expect(url).not.toMatch(pattern)
    }),
    { seed: 5, numRuns: 300 },
  )
})

test('understands Windows paths, and takes no network share for a path', () => {
  expect(fileOfUrl('file:///c:/My%20App/a.js')).toBe('C:\\My App\\a.js')
  expect('file:///c:/My%20App/a.js').toMatch(new RegExp(urlPatternOf('C:\\My App\\a.js')))
  for (const url of ['file://host/a.js', '\\\\host\\a.js', '//host/a.js', 'file:////host/a.js']) {
    expect(isPath(fileOfUrl(url))).toBe(false)
  }
})

test.each([
  ['/app', '/app/src/a.js', false],
  ['/app', '/app/node_modules/x/a.js', true],
  ['/app', 'node:fs', true],
  ['/lib/node_modules/tool', '/lib/node_modules/tool/a.js', false],
  ['/lib/node_modules/tool', '/lib/node_modules/tool/node_modules/x/a.js', true],
  ['/lib/node_modules/tool', '/lib/node_modules/other/a.js', true],
])('in %s, whether %s is a library is %s, for us and for V8', (project, file, expected) => {
  const url = isPath(file) ? pathToFileURL(file).href : file
  expect(isLibrary(file, project)).toBe(expected)
  expect(libraryPatterns(project).some((pattern) => new RegExp(`^${pattern}`).test(url))).toBe(expected)
})
