const endOf = (file: string, parts: number) => file.split(/[\\/]/).slice(-parts).join('/')

/** As much of a file's path as tells it from the other open files. `index.js` alone never says enough. */
export function tabLabel(file: string, open: string[]): string {
  const others = open.filter((other) => other !== file)
  let parts = /^index\.\w+$/.test(endOf(file, 1)) ? 2 : 1
  const isAmbiguous = () => others.some((other) => endOf(other, parts) === endOf(file, parts))
  while (isAmbiguous() && endOf(file, parts) !== endOf(file, parts + 1)) parts++
  return endOf(file, parts)
}
