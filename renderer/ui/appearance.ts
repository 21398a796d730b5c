import { create } from 'zustand'

const systemDark = matchMedia('(prefers-color-scheme: dark)')

interface Appearance {
  theme: 'light' | 'dark'
  fontSize: number
  /** The height in pixels of a row in every list. */
  rowHeight: number
}

export const useAppearance = create<Appearance>(() => ({ theme: 'light', fontSize: 12, rowHeight: 22 }))

let chosen: { theme: 'system' | 'light' | 'dark'; fontSize: number } = { theme: 'system', fontSize: 12 }

export function applyAppearance(choice = chosen): void {
  chosen = choice
  const { fontSize } = choice
  const theme = choice.theme === 'system' ? (systemDark.matches ? 'dark' : 'light') : choice.theme
  const rowHeight = Math.round(fontSize * 1.5) + 4
  const root = document.documentElement
  root.dataset.theme = theme
  root.style.setProperty('--font-size', `${fontSize}px`)
  root.style.setProperty('--row-height', `${rowHeight}px`)
  useAppearance.setState({ theme, fontSize, rowHeight })
}

systemDark.addEventListener('change', () => applyAppearance())
