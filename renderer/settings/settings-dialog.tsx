import { useState } from 'react'
import type { Settings } from '../../shared/contract/settings'
import { call } from '../bridge'
import { Field } from '../ui/controls'
import { Dialog } from '../ui/dialog'
import { attempt } from '../ui/notices'
import { showOverlay } from '../ui/overlays'

interface Choice<Value> {
  label: string
  hint?: string
  values: Value[]
  textOf(value: Value): string
}

const themes = { system: 'Follow the system', light: 'Light', dark: 'Dark' }
const saving = {
  ask: 'Ask before saving the first one',
  always: 'Save to the disk',
  never: 'Keep in memory only',
}

const choices: { [Name in keyof Settings]: Choice<Settings[Name]> } = {
  theme: { label: 'Theme', values: ['system', 'light', 'dark'], textOf: (theme) => themes[theme] },
  fontSize: {
    label: 'Font size',
    values: [10, 11, 12, 13, 14, 15, 16, 18, 20, 24],
    textOf: (size) => `${size} px`,
  },
  timeLimit: {
    label: 'Time limit',
    hint: 'Code that you evaluate is stopped after this long. The program lives on.',
    values: [1, 2, 5, 10, 30, 60, 300, 600].map((seconds) => seconds * 1000),
    textOf: (limit) => (limit % 60_000 === 0 ? `${limit / 60_000} min` : `${limit / 1000} s`),
  },
  saveValues: {
    label: 'Stored values',
    hint: 'Saved values outlive their program and the app. They may hold secrets.',
    values: ['ask', 'always', 'never'],
    textOf: (mode) => saving[mode],
  },
}

interface SettingProps<Name extends keyof Settings> {
  name: Name
  initial: Settings
}

function Setting<Name extends keyof Settings>({ name, initial }: SettingProps<Name>) {
  const { label, hint, values, textOf } = choices[name]
  const [chosen, setChosen] = useState(initial[name])
  // The settings file may hold a value that the list lacks.
  const offered = [...new Set([...values, initial[name]])]
  const choose = async (value = chosen) => {
    setChosen(value)
    await call('settings.change', { [name]: value })
  }
  return (
    <Field label={label} hint={hint}>
      <select value={chosen} onChange={({ target }) => attempt(() => choose(offered[target.selectedIndex]))}>
        {offered.map((value) => (
          <option key={value} value={value}>
            {textOf(value)}
          </option>
        ))}
      </select>
    </Field>
  )
}

export async function showSettings(): Promise<void> {
  const settings = await call('settings.get')
  await showOverlay((close) => (
    <Dialog title="Settings" onClose={close}>
      {(Object.keys(choices) as (keyof Settings)[]).map((name) => (
        <Setting key={name} name={name} initial={settings} />
      ))}
    </Dialog>
  ))
}
