import { z } from 'zod'
import { command } from './define'

const label = z.string().max(200)

const menuItemSchema = z.union([
  z.literal('separator'),
  z.object({
    id: label,
    label,
    /** In Electron's spelling, such as `CmdOrCtrl+Shift+P`. It is only shown: the window handles its keys. */
    key: label.optional(),
    enabled: z.boolean().optional(),
    checked: z.boolean().optional(),
  }),
])
const menuSchema = z.object({ label, items: z.array(menuItemSchema).max(200) })
export type MenuBarItem = z.infer<typeof menuItemSchema>
export type MenuBarMenu = z.infer<typeof menuSchema>

const fileDialogSchema = z.object({
  title: label,
  defaultPath: z.string().max(4096).optional(),
  /** Extensions have no dot. */
  filters: z
    .array(z.object({ name: label, extensions: z.array(label).max(20) }))
    .max(20)
    .optional(),
})

export interface About {
  version: string
  electron: string
  chromium: string
  node: string
  system: string
  sandboxed: boolean
  dataDir: string
  logFile: string
}

/** Commands that need Electron, so the headless workbench does not have them. */
export const appCommands = {
  /** Replaces the menu bar. The system's own items (quit, copy, paste, zoom, windows) are added to it. */
  'app.setMenus': command()(z.object({ menus: z.array(menuSchema).max(20) })),
  /** The chosen paths; none when cancelled. */
  'app.chooseOpen': command<string[]>()(
    fileDialogSchema.extend({ pick: z.enum(['file', 'files', 'folder']).default('file') }),
  ),
  /** The chosen path; none when cancelled. */
  'app.chooseSave': command<string | undefined>()(fileDialogSchema),
  'app.writeClipboard': command()(z.object({ text: z.string() })),
  'app.readClipboard': command<string>()(z.object({})),
  'app.revealLog': command()(z.object({})),
  /** Writes to the log file without showing anything. */
  'app.log': command()(z.object({ text: z.string() })),
  /** What the person must see and no page has shown yet, such as why the command line's target did not open. */
  'app.takeNotices': command<string[]>()(z.object({})),
  'app.about': command<About>()(z.object({})),
  /** Raises the window that `window.open` gave this name, or the main window. */
  'app.focusWindow': command()(z.object({ name: label.optional() })),
}

export interface AppEvents {
  'app.noticeWaiting': undefined
  /** `window` is the name of the portal window that had the focus, if one did. */
  'app.menuPicked': { id: string; window?: string }
}
