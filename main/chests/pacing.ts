/** Calls `action` right after the present work, and then at most once in each `interval` while it is asked again. */
export function paced(interval: number, action: () => void): { ask(): void; stop(): void } {
  let timer: NodeJS.Timeout | undefined
  let isWanted = false
  const run = () => {
    timer = isWanted ? setTimeout(run, interval).unref() : undefined
    if (!isWanted) return
    isWanted = false
    action()
  }
  return {
    ask() {
      isWanted = true
      timer ??= setTimeout(run).unref()
    },
    stop: () => clearTimeout(timer),
  }
}

/** Gives `undefined` if the work takes longer. The work goes on, so it must not reject. */
export async function within<Result>(
  milliseconds: number,
  work: Promise<Result>,
): Promise<Result | undefined> {
  let timer: NodeJS.Timeout | undefined
  const late = new Promise<undefined>((resolve) => {
    timer = setTimeout(() => resolve(undefined), milliseconds)
  })
  try {
    return await Promise.race([work, late])
  } finally {
    clearTimeout(timer)
  }
}
