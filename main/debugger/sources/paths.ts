import { posix, win32 } from 'node:path'

const windowsPath = /^[a-z]:[\\/]/i

/** A target's paths need not be of this system's kind. */
export function pathsLike(path: string): typeof posix {
  return windowsPath.test(path) ? win32 : posix
}

/** Network shares are left out: reading one would make a request to a host that a target chose. */
export function isPath(file: string): boolean {
  return /^\/(?![\\/])/.test(file) || windowsPath.test(file)
}

export function isInside(folder: string, file: string): boolean {
  const { sep } = pathsLike(folder)
  return file.startsWith(folder.endsWith(sep) ? folder : folder + sep)
}

/** The folder itself, then each one above it. */
export function ancestorsOf(folder: string): string[] {
  const parent = pathsLike(folder).dirname(folder)
  return parent === folder ? [folder] : [folder, ...ancestorsOf(parent)]
}

/** Leaves a `%` that starts no valid escape as it is. */
export function percentDecoded(text: string): string {
  return text.replace(/(?:%[0-9a-f]{2})+/gi, (escapes) => {
    const decoded = Buffer.from(escapes.replaceAll('%', ''), 'hex').toString()
    return decoded.includes('\uFFFD') ? escapes : decoded
  })
}

/** The path that a script's URL names, or the URL itself when it names none. */
export function fileOfUrl(url: string): string {
  const encoded = /^file:\/\/(\/[^?#]*)/.exec(url)?.[1]
  const path = encoded === undefined ? url : percentDecoded(encoded).replace(/^\/(?=[a-z]:\/)/i, '')
  if (!isPath(path)) return url
  return windowsPath.test(path)
    ? win32.normalize(path.charAt(0).toUpperCase() + path.slice(1))
    : posix.normalize(path)
}

export function escapedForPattern(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')
}

/** Matches the start of every URL that Node or a tool gives a path: they differ in what they percent-encode. */
function urlPrefixPattern(path: string): string {
  const onWindows = windowsPath.test(path)
  const characters = [...path].map((character, index) => {
    if (onWindows && /[\\/]/.test(character)) return '[\\\\/]'
    if (onWindows && index === 0) return `\\/?[${character.toUpperCase()}${character.toLowerCase()}]`
    if (/[\w./-]/.test(character)) return escapedForPattern(character)
    const encoded = Buffer.from(character).toString('hex').replace(/../g, '%$&')
    return `(?:${escapedForPattern(character)}|${encoded.toUpperCase()}|${encoded})`
  })
  return `(?:file:\\/\\/)?${characters.join('')}`
}

export function urlPatternOf(file: string): string {
  return isPath(file) ? `^${urlPrefixPattern(file)}(?:\\?.*)?$` : `^${escapedForPattern(file)}$`
}

const packagesFolder = /[\\/]node_modules[\\/]/

/** The folder of the installed package that a file or a URL is in, with its last separator. */
export function packageOf(file: string): string | undefined {
  return /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+[\\/]/.exec(file)?.[0]
}

/** A project that is itself installed in `node_modules` is no library to its own process. */
export function isLibrary(file: string, project: string): boolean {
  if (/^(node:|wasm:|webpack:\/\/[^/]*\/(webpack\/|external ))/.test(file)) return true
  return packagesFolder.test(isInside(project, file) ? file.slice(project.length) : file)
}

/** The same rule as `isLibrary`, for V8. */
export function libraryPatterns(project: string): string[] {
  const packages = '[\\\\/]node_modules[\\\\/]'
  const inProject = `${urlPrefixPattern(project)}[\\\\/]`
  if (!packagesFolder.test(project)) return ['node:', `.*${packages}`]
  return ['node:', `(?!${inProject}).*${packages}`, `${urlPrefixPattern(project)}.*${packages}`]
}
