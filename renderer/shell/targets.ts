import { create } from 'zustand'
import type { TargetInfo } from '../../shared/contract/targets'
import { call, on } from '../bridge'

interface Targets {
  targets: TargetInfo[]
  /** The target that the playground, the debugger and the output show. */
  activeId?: string
  /** Where the playground's code runs, for each paused target. */
  frames: Record<string, FrameLabel | undefined>
}

export interface FrameLabel {
  name: string
  /** `checkout.ts:18`. */
  place: string
}

export const useTargets = create<Targets>(() => ({ targets: [], frames: {} }))

const activeOf = ({ targets, activeId }: Targets) => targets.find((target) => target.id === activeId)

export const activeTarget = (): TargetInfo | undefined => activeOf(useTargets.getState())

export const useActiveTarget = (): TargetInfo | undefined => useTargets(activeOf)

export const useTarget = (id: string | undefined): TargetInfo | undefined =>
  useTargets(({ targets }) => targets.find((target) => target.id === id))

export function isLive(id: string): boolean {
  return useTargets.getState().targets.some((target) => target.id === id && target.state !== 'ended')
}

/** Scratch starts anew for whoever needs it, so only another target can be past use. */
export function isUsable(id: string): boolean {
  return isLive(id) || isScratch(id)
}

function isScratch(id: string): boolean {
  return useTargets.getState().targets.some((target) => target.id === id && target.origin === 'scratch')
}

/** The id to send work to: for Scratch that of its current run, which this starts if need be. */
export async function runningId(id: string): Promise<string> {
  return isScratch(id) ? (await call('targets.scratch')).id : id
}

export function activateTarget(id: string): void {
  useTargets.setState({ activeId: id })
  sessionStorage.setItem('activeTarget', id)
}

/** The active target's id; with none, that of Scratch, which this starts. */
export async function activeTargetId(): Promise<string> {
  const target = activeTarget()
  const needsScratch = !target || (target.origin === 'scratch' && target.state === 'ended')
  return needsScratch ? (await call('targets.scratch')).id : target.id
}

/** The debugger calls this with the selected frame, and with nothing on resume. */
export function publishFrame(target: string, frame: FrameLabel | undefined): void {
  useTargets.setState(({ frames }) => ({ frames: { ...frames, [target]: frame } }))
}

/** A program that the person started or attached to comes to the front; its children and restarts do not. */
function nextActive(before: Targets, targets: TargetInfo[]): string | undefined {
  const added = targets.filter(({ id }) => !before.targets.some((known) => known.id === id))
  const opened = added.findLast(
    ({ origin, replaces }) => !replaces && ['attached', 'launched'].includes(origin),
  )
  const successor = added.find(({ replaces }) => replaces !== undefined && replaces === before.activeId)
  const kept = targets.find(({ id }) => id === before.activeId)
  const other = targets.findLast(({ origin, state }) => origin !== 'scratch' && state !== 'ended')
  return (opened ?? successor ?? kept ?? other ?? targets[0])?.id
}

const scratchFirst = (a: TargetInfo, b: TargetInfo) =>
  Number(b.origin === 'scratch') - Number(a.origin === 'scratch')

export async function followTargets(): Promise<void> {
  const update = (targets: TargetInfo[]) =>
    useTargets.setState((before) => ({
      targets: targets.toSorted(scratchFirst),
      activeId: nextActive(before, targets),
    }))
  const beforeReload = sessionStorage.getItem('activeTarget')
  on('targets.changed', update)
  const targets = await call('targets.list')
  update(targets)
  if (beforeReload && targets.some(({ id }) => id === beforeReload)) activateTarget(beforeReload)
}
