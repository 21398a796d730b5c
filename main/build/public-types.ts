import { spawnSync } from 'node:child_process'
import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { dirname, join, relative } from 'node:path'
import { packageRoot } from '../launcher/package-root'
import { setupError } from '../launcher/terminal'
import { scriptOf } from './tools'

const everything = join(packageRoot, 'out', 'all-types')
const published = join(packageRoot, 'out', 'types')

/** Writes to out/types the declarations that the library and the headless workbench reach, and no others. */
export function buildPublicTypes(): void {
  rmSync(published, { recursive: true, force: true })
  try {
    // An internal file whose declaration cannot be written matters only if a public one reaches it.
    const tsc = [scriptOf('typescript'), '--project', 'main/build/tsconfig.types.json']
    const { stdout, stderr } = spawnSync(process.execPath, tsc, { cwd: packageRoot, encoding: 'utf8' })
    const reached = new Set(
      ['library', 'headless'].map((name) => join(everything, 'main', name, 'index.d.ts')),
    )
    for (const file of reached) {
      if (!existsSync(file))
        throw setupError(`TypeScript did not write ${relative(everything, file)}:\n${stdout}${stderr}`)
      for (const imported of importsOf(file)) reached.add(imported)
      cpSync(file, join(published, relative(everything, file)))
    }
  } finally {
    rmSync(everything, { recursive: true, force: true })
  }
  // As CommonJS, imports with no extension resolve under each of TypeScript's module settings.
  writeFileSync(join(published, 'package.json'), '{ "type": "commonjs" }\n')
}

function importsOf(file: string): string[] {
  const code = readFileSync(file, 'utf8').replace(/\/\*[\s\S]*?\*\//g, '')
  const specifiers = [...code.matchAll(/\b(?:from |import\(|import )['"]([^'"]+)['"]/g)].map(
    (match) => match[1] ?? '',
  )
  return specifiers.flatMap((specifier) => {
    if (specifier.startsWith('node:')) return []
    if (!specifier.startsWith('.'))
      throw setupError(
        `The public types reach ${specifier}, which users lack, from ${relative(everything, file)}.`,
      )
    const base = join(dirname(file), specifier)
    return existsSync(`${base}.d.ts`) ? `${base}.d.ts` : join(base, 'index.d.ts')
  })
}
