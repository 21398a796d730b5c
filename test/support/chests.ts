import { join } from 'node:path'
import { build } from 'esbuild'
import { projectRoot, type TestWorkbench, tempFolder } from './workbench'

/** The library as a program would load it: a bundle apart from the agent's. */
export async function libraryPath(): Promise<string> {
  const outfile = join(tempFolder(), 'library.cjs')
  await build({
    entryPoints: [join(projectRoot, 'main/library/index.ts')],
    bundle: true,
    platform: 'node',
    outfile,
  })
  return outfile
}

/** Finds chests and entries by their names, as the tree lists them. */
export function chestsOf({ run }: Pick<TestWorkbench, 'run'>) {
  const chestId = async (name: string) =>
    (await run('chests.outline', {})).chests.find((chest) => chest.name === name)?.id
  const entriesIn = async (name: string) =>
    (await run('chests.entries', { chest: await chestId(name), offset: 0, count: 1000 })).entries
  return {
    chestId,
    entriesIn,
    keysIn: async (name: string) => (await entriesIn(name)).map(({ key }) => key),
    entryId: async (name: string, key: string) =>
      (await entriesIn(name)).find((entry) => entry.key === key)?.id,
    /** `{ chest: ['key state preview'] }` */
    list: async () =>
      Object.fromEntries(
        (await run('chests.list', {})).map(({ name, entries }) => [
          name,
          entries.map(({ key, state, text }) => `${key} ${state} ${text}`),
        ]),
      ),
  }
}
