import type { Handlers } from '../../shared/contract/define'
import type { linkCommands } from '../../shared/contract/links'
import type { Debugger } from '../debugger/api'
import type { Parts } from '../parts'
import type { Target } from '../targets/target'
import { Book } from './book'
import { linkCollectPoint } from './collect-points'
import {
  type FunctionSource,
  type Recompilation,
  type Recompiled,
  recompile,
  sourceOf,
} from './compile/editing'
import { attachedTo, linkHandlers } from './handlers'

export interface Links {
  handlers: Handlers<typeof linkCommands>
  close(): Promise<void>
  /** Compiles new source inside a function's closure. It installs nothing, and rejects with why it cannot. */
  recompile(target: Target | string, recompilation: Recompilation): Promise<Recompiled>
  /** A function's text, in the original source where there is a map. */
  sourceOf(target: Target | string, handle: string): Promise<FunctionSource>
}

export async function createLinks<Given extends Parts & { debug: Debugger }>(parts: Given): Promise<Links> {
  const { targets, debug, run } = parts
  const book = await Book.open(parts)
  const linkedOf = (target: Target | string) =>
    attachedTo(book, typeof target === 'string' ? target : target.id).linked

  targets.onAttach((target) => book.attach(target).sourceLinks.expect())
  targets.onEnding(async (target, reason) => {
    book.remember(target.id)
    if (reason === 'detach') await book.attached.get(target.id)?.linked.restore()
  })
  targets.onEnded((target) => book.forget(target.id))

  debug.claimPauses((target, event) => {
    const attached = book.attached.get(target)
    return (
      attached !== undefined &&
      (attached.linked.closures.claim(event) || attached.sourceLinks.sentinels.claim(event))
    )
  })
  debug.beforeContinue(async (target) => book.attached.get(target)?.linked.closures.arm())
  debug.onResumed((target) => book.attached.get(target)?.linked.closures.resumed())
  debug.onScript((target) => book.attached.get(target)?.sourceLinks.scriptLoaded())
  debug.offerCollectPoints(async (target, point) => {
    const attached = book.attached.get(target)
    return attached && linkCollectPoint(attached.linked, point)
  })

  return {
    handlers: linkHandlers(book, run),
    close: () => book.close(),
    recompile: async (target, recompilation) => recompile(linkedOf(target), recompilation),
    sourceOf: async (target, handle) => sourceOf(linkedOf(target), handle),
  }
}
