const identifier = /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u

/** The code that follows an object to read one of its properties: `.name`, `[0]`, `["a b"]`. */
export function propertyAccess(name: string): string {
  if (identifier.test(name)) return `.${name}`
  return /^(0|[1-9]\d{0,14})$/.test(name) ? `[${name}]` : `[${JSON.stringify(name)}]`
}
