import { join } from 'node:path'
import { type BrowserWindow, type Rectangle, screen } from 'electron'
import { z } from 'zod'
import type { Problem } from '../../shared/contract/settings'
import { openStateFile, type StateFile } from '../settings/state-file'

const placeSchema = z.object({
  bounds: z
    .object({ x: z.int(), y: z.int(), width: z.int().positive(), height: z.int().positive() })
    .optional(),
  maximized: z.boolean(),
})
export type PlaceFile = StateFile<z.infer<typeof placeSchema>>

export function openPlaceFile(dataDir: string, report: (problem: Problem) => void): Promise<PlaceFile> {
  const path = join(dataDir, 'window.json')
  return openStateFile({ path, version: 1, schema: placeSchema, initial: { maximized: false }, report })
}

/** Where the window was, moved onto a screen that is still there; at first, the middle of the main screen. */
export function startingBounds(place: PlaceFile): Rectangle {
  const saved = place.current().bounds
  const area = (saved ? screen.getDisplayMatching(saved) : screen.getPrimaryDisplay()).workArea
  const width = Math.min(saved?.width ?? 1440, area.width)
  const height = Math.min(saved?.height ?? 900, area.height)
  const along = (wanted: number | undefined, start: number, room: number): number =>
    wanted === undefined ? start + Math.floor(room / 2) : Math.min(Math.max(wanted, start), start + room)
  return {
    x: along(saved?.x, area.x, area.width - width),
    y: along(saved?.y, area.y, area.height - height),
    width,
    height,
  }
}

export function rememberPlace(window: BrowserWindow, place: PlaceFile): void {
  const remember = (): void =>
    place.set({ bounds: window.getNormalBounds(), maximized: window.isMaximized() })
  window.on('resize', remember).on('move', remember).on('maximize', remember).on('unmaximize', remember)
}
