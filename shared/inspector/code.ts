import { isIdentifier } from '../values/text'

/** What goes before and after the code of an object, to read something inside it. */
export type Access = [before: string, after: string]

/** The code that follows an object to read one of its properties: `.name`, `[0]`, `["a b"]`. */
export function propertyAccess(name: string): string {
  if (isIdentifier(name)) return `.${name}`
  return /^(0|[1-9]\d{0,14})$/.test(name) ? `[${name}]` : `[${JSON.stringify(name)}]`
}
