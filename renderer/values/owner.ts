import { useState } from 'react'
import type { Owner } from '../../shared/values/value'
import { call } from '../bridge'
import { reportProblem } from '../ui/problems'

/** A name that no other view has. `kind` is the word by which a person is told what holds a value. */
export const newOwner = (kind: string): Owner => `${kind}:${crypto.randomUUID()}`

export const useOwner = (kind: string): Owner => useState(() => newOwner(kind))[0]

export function release(owner: Owner): void {
  call('values.release', { owner }).catch(reportProblem)
}
