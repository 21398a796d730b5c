import { join } from 'node:path'
import { isDeepStrictEqual } from 'node:util'
import { z } from 'zod'
import { launchSchema, type Recent } from '../../shared/contract/targets'
import type { Parts } from '../parts'
import { openStateFile } from '../settings/state-file'
import { targetLimits } from './limits'

const recentSchema = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('attach'), address: z.string() }),
  z.object({ kind: z.literal('launch'), launch: launchSchema }),
])

export interface Recents {
  list(): Recent[]
  add(recent: Recent): void
  flush(): Promise<void>
}

export async function openRecents({ dataDir, report }: Parts): Promise<Recents> {
  const path = join(dataDir, 'recent-targets.json')
  const file = await openStateFile<Recent[]>({
    path,
    version: 1,
    schema: z.array(recentSchema),
    initial: [],
    report,
  })
  return {
    list: file.current,
    flush: file.flush,
    add(given) {
      const recent: Recent = JSON.parse(JSON.stringify(given))
      const others = file.current().filter((other) => !isDeepStrictEqual(other, recent))
      file.set([recent, ...others].slice(0, targetLimits.recents))
    },
  }
}
