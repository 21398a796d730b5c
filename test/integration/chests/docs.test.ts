import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { transform } from 'esbuild'
import { expect, it } from 'vitest'
import { libraryPath } from '../../support/chests'
import { projectRoot, startProgram, startWorkbench } from '../../support/workbench'

const page = readFileSync(join(projectRoot, 'docs/chests.md'), 'utf8')
const examplesIn = (language) =>
  [...page.matchAll(new RegExp(`\`\`\`${language}\\n([^\`]*(?:\`[^\`]+)*)\\n\`\`\``, 'g'))].map(
    ([, code]) => code,
  )

it('gives, in the playground, each result that the page’s examples state', async () => {
  const scratch = await (await startWorkbench()).scratch()
  const examples = examplesIn('js')
  expect(examples).toHaveLength(page.split('```js').length - 1)
  for (const line of examples.flatMap((example) => example.split('\n'))) {
    const [code, stated] = line.split(' // ')
    const result = await scratch.text(code).catch((error) => `throws ${error.message.split(':')[0]}`)
    if (stated) expect(result.replace(/^Array\(\d+\) /, ''), line).toBe(stated)
    else expect(result, line).not.toMatch(/^throws/)
  }
})

it('runs the library’s example with no workbench', async () => {
  const [example] = examplesIn('ts')
  const { code } = await transform(example, { loader: 'ts', format: 'cjs' })
  const source = `${code.replace('"chest-workbench"', JSON.stringify(await libraryPath()))}; console.log('port', port)`
  const program = await startProgram({ source })
  await program.printed('port 3000')
  expect((await program.exited).code).toBe(0)
})

it('names each export of the library in the reference', async () => {
  const reference = readFileSync(join(projectRoot, 'docs/api.md'), 'utf8')
  const program = await startProgram({
    source: `console.log('exports', Object.keys(require(${JSON.stringify(await libraryPath())})).sort().join(), 'end')`,
  })
  await program.printed('end')
  const names = /exports (\S+)/.exec(program.output())[1].split(',')
  expect(names).toEqual([
    'Chest',
    'ChestInvalidNameError',
    'ChestKeyAlreadyInUseError',
    'KeyNotFoundError',
    'MetaLink',
    'ObjectNotInChestError',
    'inspect',
    'reflect',
  ])
  for (const name of names) expect(reference).toContain(`\`${name}\``)
})
