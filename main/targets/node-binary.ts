/** The person's own Node, which the launcher names, rather than the one inside Electron. */
export function nodeBinary(): string {
  return process.env.CHEST_NODE ?? (process.versions.electron ? 'node' : process.execPath)
}

/** Our environment, without what is only about running the app. */
export function programEnvironment(): NodeJS.ProcessEnv {
  return Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !/^(ELECTRON_|CHEST_NODE$|NO_SANDBOX$)/.test(name)),
  )
}

/** A port that the system picks, with its secret URL kept from other users of the machine. */
export const privateInspector = {
  open: '--inspect=127.0.0.1:0',
  hide: '--inspect-publish-uid=stderr',
} as const
