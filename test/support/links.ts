import { readFileSync } from 'node:fs'
import { join } from 'node:path'
import { type ProgramOptions, projectRoot, startProgram, startWorkbench } from './workbench'

export const linkFixture = (name: string) => join(projectRoot, 'test/fixtures/links', name)

/** Attaches to a program that puts what a test needs in `globalThis.program`, and prints "ready". */
export async function startLinked(options: ProgramOptions = { file: linkFixture('shop.mjs') }) {
  const [workbench, program] = await Promise.all([startWorkbench(), startProgram(options)])
  await program.printed('ready')
  return linkedTo(workbench, program)
}

export async function linkedTo(workbench, program) {
  const target = await workbench.attach(program)
  const { connection } = workbench.targets.get(target.id)

  /** Runs a function in the playground, with the program's parts, and gives a JSON copy of its result. */
  async function inside(scenario: (parts) => unknown, input?: unknown) {
    const parts = `{ ...globalThis.program, reflect, MetaLink, input: ${JSON.stringify(input)} }`
    await target
      .evaluate(`void (globalThis.outcome = JSON.stringify([await (${scenario})(${parts})]))`)
      .catch((cause) => {
        const { state } = workbench.targets.get(target.id)
        throw new Error(`${cause.message}\n${JSON.stringify(state)}\n${program.output()}`, { cause })
      })
    const { result } = await connection.send('Runtime.evaluate', { expression: 'globalThis.outcome' })
    return JSON.parse(result.value)[0]
  }

  return { workbench, program, target, connection, inside, ...linksIn(workbench, target, program.file) }
}

/** What the window does with links, in one target. */
export function linksIn(workbench, target, mainFile?: string) {
  /** Where a text first stands in a file, as the editor counts. */
  function spot(text: string, file = mainFile) {
    const source = readFileSync(file, 'utf8')
    if (!source.includes(text)) throw new Error(`${file} has no ${text}`)
    const before = source.slice(0, source.indexOf(text)).split('\n')
    return { file, line: before.length, column: before.at(-1).length + 1 }
  }

  async function pick(text: string, kind: string, file = mainFile) {
    const picks = await workbench.run('links.nodesAt', { target: target.id, ...spot(text, file) })
    return picks.find((candidate) => candidate.kind === kind)
  }

  return {
    spot,
    pick,
    list: () => workbench.run('links.list', {}),
    addInSource: async (text: string, kind: string, action: object, condition?: string, file?: string) =>
      workbench.run('links.addInSource', {
        target: target.id,
        pick: await pick(text, kind, file),
        action,
        condition,
      }),
    addOnObject: async (code: string, watched: object, action: object, condition?: string) => {
      const { handle } = await target.evaluate(code)
      const label = code.replace(/^program\./, '')
      return workbench.run('links.addOnObject', {
        ref: { target: target.id, handle },
        watched,
        action,
        condition,
        label,
      })
    },
  }
}
