import { randomUUID } from 'node:crypto'
import { rename, rm, writeFile } from 'node:fs/promises'
import type { Handlers } from '../../shared/contract/define'
import type { inspectorCommands } from '../../shared/contract/inspector'
import { messageOf, WorkbenchError } from '../../shared/failure'
import type { Job, Slice } from '../../shared/inspector/jobs'
import { inspectorLimits } from '../../shared/inspector/limits'
import type { Parts } from '../parts'
import type { Inspections } from './inspections'
import type { Jobs } from './jobs'

type JobCommand = `inspector.${'copy' | 'search' | 'arrange' | 'exportTable' | 'plot' | 'cancel'}`

/** All of a job's slices as one. The agent keeps to the limits, but a target may not be what it seems. */
async function gathered(slices: AsyncIterable<Slice>): Promise<Omit<Slice, 'done'>> {
  const whole: Omit<Slice, 'done'> = { progress: 0, text: '', notes: [], hits: [] }
  for await (const { progress, text, notes, hits, plot } of slices) {
    Object.assign(whole, { progress, plot, notes, text: whole.text + text })
    whole.hits.push(...hits)
    if (whole.text.length > inspectorLimits.copyLength || whole.hits.length > inspectorLimits.searchHits) {
      throw new WorkbenchError('TooLargeError', 'The target sent more than it was asked for.')
    }
  }
  return whole
}

/** An export that fails or is cancelled leaves the file as it was. */
async function writeWhole(path: string, texts: AsyncIterable<string>): Promise<void> {
  const partial = `${path}.${randomUUID()}.part`
  try {
    await writeFile(partial, texts)
    await rename(partial, path)
  } catch (error) {
    await rm(partial, { force: true })
    if (error instanceof WorkbenchError) throw error
    throw new WorkbenchError(
      'ExportError',
      `Cannot write ${path}: ${messageOf(error).replaceAll(partial, path)}`,
    )
  }
}

export function jobCommands(
  { targets }: Parts,
  inspections: Inspections,
  jobs: Jobs,
): Pick<Handlers<typeof inspectorCommands>, JobCommand> {
  const inWindow = (id: string, name: string | undefined, job: Job) =>
    jobs.run(inspections.targetOf(id), job, { name, owner: id })

  return {
    async 'inspector.copy'({ ref, format, job }) {
      const { text, notes } = await gathered(
        jobs.run(targets.get(ref.target), { kind: format, handle: ref.handle }, { name: job }),
      )
      return { text, notes }
    },

    async 'inspector.search'({ id, job, ...terms }) {
      const { handle } = inspections.get(id).value
      const { hits, notes, progress } = await gathered(
        inWindow(id, job, { kind: 'search', handle, owner: id, ...terms }),
      )
      return { hits, notes, searched: progress }
    },

    async 'inspector.arrange'({ id, job, ...arrangement }) {
      await gathered(inWindow(id, job, { kind: 'arrange', owner: id, ...arrangement }))
    },

    async 'inspector.exportTable'({ id, job, handle, path }) {
      let records = 0
      async function* texts(): AsyncGenerator<string> {
        for await (const { text, progress } of inWindow(id, job, { kind: 'csv', owner: id, handle })) {
          records = progress
          yield text
        }
      }
      await writeWhole(path, texts())
      return { records }
    },

    async 'inspector.plot'({ id, job, handle }) {
      const { plot } = await gathered(inWindow(id, job, { kind: 'plot', handle }))
      if (!plot) throw new WorkbenchError('ViewError', 'The target sent no plot.')
      return plot
    },

    'inspector.cancel': ({ job }) => jobs.cancel(job),
  }
}
