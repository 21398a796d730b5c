import { randomUUID } from 'node:crypto'
import { codeToRead, freeVariable, isVariableName, nameFromKey } from '../../shared/chests/code'
import { quoted } from '../../shared/chests/errors'
import { WorkbenchError } from '../../shared/failure'
import { refOf, type Value } from '../../shared/values/value'
import type { Run } from '../parts'
import type { EntryValues } from './entry-values'
import type { KeptEntry, Registry } from './registry'
import type { Session } from './session'

/** The names that a target's selected frame can see, each with where it comes from. */
async function namesInUse(run: Run, target: string): Promise<Map<string, string>> {
  const { completions } = await run('playground.complete', { context: { target }, code: '' })
  return new Map(completions.map(({ name, origin }) => [name, origin]))
}

export async function variableNames(run: Run, entries: KeptEntry[], target: string): Promise<string[]> {
  const taken = new Set((await namesInUse(run, target)).keys())
  return entries.map(({ key }) => {
    const name = freeVariable(nameFromKey(key), taken)
    taken.add(name)
    return name
  })
}

function checkNames(names: string[], inUse: Map<string, string>): void {
  for (const [index, name] of names.entries()) {
    const refuse = (why: string) => {
      const free = freeVariable(nameFromKey(name), new Set([...inUse.keys(), ...names]))
      throw new WorkbenchError('InvalidNameError', `${quoted(name)} ${why}.`, { free, index })
    }
    if (!isVariableName(name)) refuse('cannot be the name of a variable')
    if (names.indexOf(name) < index) refuse('is given to two entries')
    if (inUse.get(name) === 'variable')
      refuse('is a variable of the selected frame, which would hide the loaded value')
  }
}

/** Binds all of the variables or none. */
export async function loadVariables(
  run: Run,
  values: EntryValues,
  target: string,
  variables: { entry: KeptEntry; name: string }[],
): Promise<{ notes: string[] }> {
  checkNames(
    variables.map(({ name }) => name),
    await namesInUse(run, target),
  )
  const owner = `load:${randomUUID()}`
  try {
    const loaded: { name: string; value: Value; notes: string[] }[] = []
    for (const { entry, name } of variables)
      loaded.push({ name, ...(await values.valueOf(entry, owner, target)) })
    for (const { name, value } of loaded)
      await run('playground.bind', { name, ref: refOf(value), fromChest: true })
    return { notes: loaded.flatMap(({ notes }) => notes) }
  } finally {
    await run('values.release', { owner })
  }
}

/** Code for each entry, by the names that the target knows. */
export function codeFor(registry: Registry, entries: KeptEntry[], session: Session | undefined): string[] {
  const target = session?.target.id
  const hiding = new Map<string, KeptEntry>()
  for (const chest of new Set(entries.map((entry) => entry.chest))) {
    for (const own of registry.entriesOf(chest))
      if (own.usedKey !== undefined && own.home?.target === target) hiding.set(`${chest} ${own.usedKey}`, own)
  }
  return entries.map((entry) => {
    const chest = registry.chest(entry.chest)
    const isOwn = target !== undefined && entry.home?.target === target
    const key = (isOwn ? entry.usedKey : undefined) ?? entry.key
    const own = hiding.get(`${chest.id} ${key}`) ?? entry
    if (own === entry)
      return codeToRead({ ...chest, name: session?.outbox.usedNameOf(chest) ?? chest.name }, key)
    throw new WorkbenchError(
      'HiddenKeyError',
      `In ${session?.target.info.title}, ${quoted(key)} means its own value, which is listed as ${quoted(own.key)}. Rename one of the two, or load this one as a variable.`,
    )
  })
}
