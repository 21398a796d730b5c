/** How often a crashed window reloads by itself within one minute; after that the app asks. */
export const maxReloadsPerMinute = 3
/** Milliseconds that quitting waits for targets to detach and chests to be saved. */
export const quitTimeLimit = 30_000
/** The main window's least size, in pixels. */
export const minWindowSize = { width: 800, height: 520 }
