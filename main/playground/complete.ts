import type { Completion } from '../../shared/contract/playground'
import { valueLimits } from '../../shared/values/limits'
import type { Parts } from '../parts'
import type { CompletionRequest } from './completion-request'
import type { EvaluationSite } from './evaluation-site'
import { peek } from './peek'

async function frameVariables({ run }: Parts, site: EvaluationSite, owner: string): Promise<Completion[]> {
  const target = site.target.id
  const execution = site.frame && (await run('debugger.state', { target }))
  if (execution?.state !== 'paused') return []
  const frame = site.frameIndex ?? execution.pause.selected
  const scopes = (execution.pause.frames[frame]?.scopes ?? []).map(async ({ name }, scope) => {
    if (name === 'Global') return []
    const { value, page } = await run('debugger.scope', { target, frame, scope })
    if (page.rows.length === page.total) return page.rows
    return (await run('values.page', { ref: value, owner, offset: 0, count: valueLimits.pageRows })).rows
  })
  return (await Promise.all(scopes))
    .flat()
    .map(({ name, value }) => ({ name, origin: 'variable', kind: value?.kind }))
}

async function chestNameOf(
  site: EvaluationSite,
  expression: string,
  owner: string,
): Promise<string | undefined> {
  const name = await peek(site, `${expression}.name`, owner)
  return name?.kind === 'string'
    ? site.target.agent.call('playground.text', { handle: name.handle })
    : undefined
}

async function candidates(
  parts: Parts,
  site: EvaluationSite,
  request: CompletionRequest,
  owner: string,
): Promise<Completion[]> {
  const { agent } = site.target
  const { prefix } = request
  switch (request.kind) {
    case 'nothing':
      return []
    case 'chest':
      return (await parts.run('chests.names', { prefix })).map((name) => ({ name, origin: 'chest' }))
    case 'key': {
      const chest =
        'name' in request.chest
          ? request.chest.name
          : await chestNameOf(site, request.chest.expression, owner)
      if (chest === undefined) return []
      return (await parts.run('chests.names', { chest, prefix })).map((name) => ({ name, origin: 'key' }))
    }
    case 'member': {
      const receiver = await peek(site, request.receiver, owner)
      return receiver ? agent.call('playground.members', { handle: receiver.handle, prefix }) : []
    }
    case 'name': {
      const handle = site.setup.object
      const local = handle
        ? agent.call('playground.members', { handle, prefix })
        : frameVariables(parts, site, owner)
      return (await Promise.all([local, agent.call('playground.names')])).flat()
    }
  }
}

export async function complete(
  parts: Parts,
  site: EvaluationSite,
  request: CompletionRequest,
): Promise<Completion[]> {
  const owner = `completion:${crypto.randomUUID()}`
  try {
    const byName = new Map<string, Completion>()
    for (const completion of await candidates(parts, site, request, owner)) {
      if (!byName.has(completion.name)) byName.set(completion.name, completion)
    }
    return [...byName.values()]
  } finally {
    site.target.agent.call('values.release', { owner }).catch(site.target.fault)
  }
}
