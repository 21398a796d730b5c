import { useState } from 'react'
import type { Owner } from '../../shared/values/value'
import { call } from '../bridge'
import { reportProblem } from '../ui/problems'

// Noted in the session's storage, which outlasts a crash of the page, so that the next page can release them.
const notePrefix = 'owner.1 '
const inherited = new Set(
  Object.keys(sessionStorage).flatMap((key) =>
    key.startsWith(notePrefix) ? key.slice(notePrefix.length) : [],
  ),
)

/** A name that no other view has. `kind` is the word by which a person is told what holds a value. */
export function newOwner(kind: string): Owner {
  const owner = `${kind}:${crypto.randomUUID()}`
  sessionStorage.setItem(notePrefix + owner, '')
  return owner
}

export const useOwner = (kind: string): Owner => useState(() => newOwner(kind))[0]

export function release(owner: Owner): void {
  sessionStorage.removeItem(notePrefix + owner)
  call('values.release', { owner }).catch(reportProblem)
}

/** Releases what the page before a reload held, but for the owners that this page carries on with. */
export function releaseInherited(except: Owner[]): void {
  for (const owner of except) inherited.delete(owner)
  for (const owner of inherited) release(owner)
  inherited.clear()
}
