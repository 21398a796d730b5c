/** Milliseconds with no bytes arriving after which the download of Electron is given up. */
export const downloadStallLimit = 15_000
/** Characters of Chromium's own messages that are kept to explain a failed start. */
export const maxKeptDiagnostics = 8000
