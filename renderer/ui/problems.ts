import { create } from 'zustand'
import { messageOf } from '../../shared/failure'
import { windowLimits } from './limits'

export const useProblems = create<{ problems: { message: string; count: number }[] }>(() => ({
  problems: [],
}))

/** For a failure in the background: it is counted in the status bar and interrupts nobody. */
export function reportProblem(error: unknown): void {
  const message = messageOf(error)
  useProblems.setState(({ problems }) => {
    const count = 1 + (problems.find((each) => each.message === message)?.count ?? 0)
    const others = problems.filter((each) => each.message !== message)
    return { problems: [...others, { message, count }].slice(-windowLimits.problems) }
  })
}
