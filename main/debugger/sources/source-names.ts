import { isOnDisk } from './disk'
import { ancestorsOf, fileOfUrl, isPath, pathsLike, percentDecoded } from './paths'

export interface MapHome {
  /** The folder that relative sources start from. */
  folder: string
  /** The target's working folder. */
  cwd: string
  scriptFile: string
}

const webpackSource = /^webpack(?:-internal)?:\/\/(?:@[^/]+\/)?[^/]*\/(\.\.?\/[^?]*)/

/** Webpack names files from its `context`, which the map leaves out. */
async function webpackContext(names: string[], { folder, cwd }: MapHome): Promise<string> {
  const sample = names.map((name) => webpackSource.exec(name)?.[1]).find((path) => path !== undefined)
  if (sample === undefined) return cwd
  for (const candidate of [...ancestorsOf(folder), cwd]) {
    if (await isOnDisk(pathsLike(candidate).join(candidate, sample))) return candidate
  }
  return cwd
}

/** Turns the sources of a map into the target's paths. One that names no file stays as it is. */
export async function resolveSourceNames(names: string[], home: MapHome): Promise<string[]> {
  const context = await webpackContext(names, home)
  const { resolve } = pathsLike(home.folder)

  async function resolveName(name: string): Promise<string> {
    const inContext = webpackSource.exec(name)?.[1]
    if (inContext !== undefined) return resolve(context, inContext)
    if (!isPath(name) && /^([a-z][\w+.-]*:|[\\/]{2})/i.test(name)) return fileOfUrl(name)
    // The format calls for URLs, but most tools write plain paths.
    const plain = resolve(home.folder, name)
    const decoded = resolve(home.folder, percentDecoded(name))
    return decoded === plain || plain === home.scriptFile || (await isOnDisk(plain)) ? plain : decoded
  }
  return Promise.all(names.map(resolveName))
}
