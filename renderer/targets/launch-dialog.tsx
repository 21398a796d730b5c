import { type ChangeEvent, useState } from 'react'
import type { Launch } from '../../shared/contract/targets'
import { call } from '../bridge'
import { Field, IconButton } from '../ui/controls'
import { Dialog } from '../ui/dialog'
import { attempt } from '../ui/notices'
import { showOverlay } from '../ui/overlays'
import { Tabs } from '../ui/tabs'
import { launch } from './actions'
import { formOf, type LaunchForm, launchOf } from './launch-form'
import './dialogs.css'

const kinds: Record<Launch['kind'], { tab: string; label: string; example: string }> = {
  script: { tab: 'Script', label: 'File', example: 'server.js' },
  npm: { tab: 'npm script', label: 'Name', example: 'dev' },
  command: { tab: 'Command line', label: 'Command', example: 'tsx watch src/server.ts' },
}
const tabs = Object.entries(kinds).map(([id, { tab }]) => ({ id, label: tab }))
const scripts = [{ name: 'JavaScript and TypeScript', extensions: ['js', 'mjs', 'cjs', 'ts', 'mts', 'cts'] }]

function LaunchDialog({ initial, close }: { initial: LaunchForm; close(): void }) {
  const [form, setForm] = useState(initial)
  const change = (changes: Partial<LaunchForm>) => setForm((before) => ({ ...before, ...changes }))
  const bound = (name: keyof LaunchForm) => ({
    value: form[name],
    spellCheck: false,
    onChange: (event: ChangeEvent<HTMLInputElement | HTMLTextAreaElement>) =>
      change({ [name]: event.target.value }),
  })
  const browse = (name: 'program' | 'cwd') => () =>
    attempt(async () => {
      const request =
        name === 'cwd'
          ? { title: 'Working folder', pick: 'folder' as const }
          : { title: 'Script', filters: scripts }
      const [path] = await call('app.chooseOpen', { ...request, defaultPath: form.cwd || undefined })
      if (path) change({ [name]: path })
    })
  const run = async () => (await launch(launchOf(form))) && close()
  const { label, example } = kinds[form.kind]
  return (
    <Dialog
      title="Launch"
      width={520}
      onClose={close}
      submit={{ label: 'Launch', run, disabled: !form.program.trim() }}
    >
      <Tabs
        label="What to launch"
        tabs={tabs}
        active={form.kind}
        onSelect={(kind) => change({ kind: kind as Launch['kind'] })}
      />
      <div className="field-with-button">
        <Field label={label}>
          <input className="code" placeholder={example} data-autofocus {...bound('program')} />
        </Field>
        {form.kind === 'script' && (
          <IconButton icon="folder-opened" label="Choose a script" onClick={browse('program')} />
        )}
      </div>
      <Field label="Arguments">
        <input className="code" {...bound('args')} />
      </Field>
      <div className="field-with-button">
        <Field label="Working folder">
          <input
            className="code"
            placeholder={form.kind === 'script' ? 'The script’s folder' : 'Where the workbench was started'}
            {...bound('cwd')}
          />
        </Field>
        <IconButton icon="folder-opened" label="Choose a folder" onClick={browse('cwd')} />
      </div>
      <Field
        label="Environment"
        hint="One NAME=value on each line. It is remembered with the recent launches."
      >
        <textarea className="code" rows={3} {...bound('env')} />
      </Field>
    </Dialog>
  )
}

/** Opens filled in with the latest launch. */
export async function showLaunchDialog(): Promise<void> {
  const latest = (await call('targets.recent')).find((recent) => recent.kind === 'launch')
  const initial = formOf(latest?.launch ?? { kind: 'script', program: '' })
  await showOverlay((close) => <LaunchDialog initial={initial} close={() => close()} />)
}
