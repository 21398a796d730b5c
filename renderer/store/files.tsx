import type { ChestView } from '../../shared/chests/records'
import type { Exported, Side } from '../../shared/contract/store'
import { call } from '../bridge'
import { revealEntry } from '../chests/placing'
import { counted } from '../chests/wording'
import { awaitedFromNow } from '../ui/attention'
import { Dialog } from '../ui/dialog'
import type { MenuItem } from '../ui/menu-items'
import { attempt, notify } from '../ui/notices'
import { showOverlay } from '../ui/overlays'
import { longTask } from './long-task'

const fileTypes = [
  { extension: 'chest', name: 'Chest file', detail: 'loses nothing' },
  { extension: 'json', name: 'JSON' },
  { extension: 'ston', name: 'STON', detail: 'Smalltalk' },
]

const fileNameOf = (path: string) => path.split(/[\\/]/).at(-1) ?? path

/** Each file is imported by itself, so one that is malformed does not hold up the others. */
export async function importFiles(files: string[], into?: ChestView): Promise<void> {
  const isAwaited = awaitedFromNow()
  for (const file of files) {
    await attempt(async () => {
      const { chest, entries, first } = await longTask(`Importing ${fileNameOf(file)}`, (task) =>
        call('store.import', { file, into: into?.name, task }),
      )
      notify(`Imported ${counted(entries, 'entry', 'entries')} into ${chest}.`, { tone: 'good' })
      if (first) await revealEntry(first, isAwaited)
    })
  }
}

export async function chooseImport(into?: ChestView): Promise<void> {
  const extensions = fileTypes.flatMap(({ extension }) => [extension, extension.toUpperCase()])
  const filters = [{ name: 'Chest, JSON and STON files', extensions }]
  await importFiles(await call('app.chooseOpen', { title: 'Import', pick: 'files', filters }), into)
}

async function tellOfExport(file: string, { losses }: Exported): Promise<void> {
  if (losses.length === 0) return void notify(`Exported ${fileNameOf(file)}.`, { tone: 'good' })
  await showOverlay((close) => (
    <Dialog title={`Exported ${fileNameOf(file)}`} width={500} onClose={close}>
      <p>The file does not carry everything:</p>
      <ul className="export-losses selectable">
        {losses.map((loss) => (
          <li key={loss}>{loss}</li>
        ))}
      </ul>
      {!/\.chest$/i.test(file) && <p className="muted">A .chest file keeps all that a snapshot holds.</p>}
    </Dialog>
  ))
}

/** One item for each format. */
export function exportItems(name: string, what: { chest: string } | { value: Side }): MenuItem[] {
  const stem = name.replace(/[^\p{L}\p{N} ._-]+/gu, '_').slice(0, 100)
  return fileTypes.map(({ extension, name: type, detail }) => ({
    label: `${type}…`,
    detail,
    async run() {
      const filters = [{ name: type, extensions: [extension] }]
      const file = await call('app.chooseSave', {
        title: 'Export',
        defaultPath: `${stem}.${extension}`,
        filters,
      })
      if (!file) return
      const exported = await longTask(`Exporting ${fileNameOf(file)}`, (task) =>
        'chest' in what
          ? call('store.export', { ...what, file, task })
          : call('store.exportValue', { ...what, file, task }),
      )
      await tellOfExport(file, exported)
    },
  }))
}
