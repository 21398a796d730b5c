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

/** A function's source as the person or the program wrote it. */
export function functionTextOf(callable: object): string {
  return asWritten(functionSource(callable))
}
