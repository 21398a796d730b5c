import { generatedNames } from '../../../shared/playground/generated-names'
import { functionSource } from './intrinsics'

const { run, scope, callees, types, guard } = generatedNames
const inserted = new RegExp(
  `(?:${scope}|${callees}|${types})\\.|${guard}\\(\\);|/\\*${run}\\*/\\}|\\{(?:const ${guard}=${run}\\.guard\\(\\);|/\\*${run}\\*/)`,
  'g',
)

/** Takes out what the playground's rewriter put into code, or into a message that quotes code. */
export function asWritten(text: string): string {
  return text.includes(run) || text.includes(scope) ? text.replace(inserted, '') : text
}

/** A link's wrapper, with the function that it stands in for. */
export const standIns = new WeakMap<object, object>()

/** The text that V8 has of a function, or of the one that it stands in for. */
export function rawTextOf(callable: object): string {
  return functionSource(standIns.get(callable) ?? callable)
}

/** A function's source as the person or the program wrote it. */
export function functionTextOf(callable: object): string {
  return asWritten(rawTextOf(callable))
}
