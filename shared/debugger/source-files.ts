export function isSourceFile(file: string): boolean {
  return /\.([cm]?[jt]sx?|es6?|vue|svelte|astro|marko|coffee|civet|res)$/i.test(file)
}

export function baseName(file: string): string {
  return file.slice(Math.max(file.lastIndexOf('/'), file.lastIndexOf('\\')) + 1)
}

/** `checkout.ts:18` */
export function placeLabel({ file, line }: { file: string; line: number }): string {
  return `${baseName(file)}:${line}`
}
