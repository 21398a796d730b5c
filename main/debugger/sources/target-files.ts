import type { Target } from '../../targets/target'
import { debuggerLimits } from '../limits'
import { isFolder, isOnDisk, readSourceFile } from './disk'
import { ancestorsOf, isInside, isPath, pathsLike } from './paths'
import { isSameText } from './text'

interface Root {
  remote: string
  local: string
}

function moved(file: string, from: string, to: string): string {
  return pathsLike(to).join(to, ...file.slice(from.length).split(pathsLike(from).sep))
}

/** A target's files, and where they are on this disk: a container has `/app` where we have a checkout. */
export class TargetFiles {
  private readonly roots: Root[] = []
  private readonly tried = new Set<string>()

  constructor(private readonly target: Target) {}

  get project(): string {
    return this.toLocal(this.target.info.cwd)
  }

  toLocal(file: string): string {
    const root = this.roots.find(({ remote }) => file === remote || isInside(remote, file))
    return root ? moved(file, root.remote, root.local) : file
  }

  toRemote(file: string): string {
    const root = this.roots.find(({ local }) => isInside(local, file))
    return root ? moved(file, root.local, root.remote) : file
  }

  /** Through the target, which can only be made to read what is its own. */
  async readRemote(path: string): Promise<string | undefined> {
    if (!isPath(path)) return undefined
    const input = { path, maxBytes: debuggerLimits.remoteFileBytes }
    return (await this.target.agent.call('debugger.readFile', input)) ?? undefined
  }

  /** A map may name any file, so this disk is read only within a project that has been found on it. */
  async readSource(remote: string): Promise<string | undefined> {
    const local = this.toLocal(remote)
    return (local === remote ? undefined : await readSourceFile(local)) ?? this.readRemote(remote)
  }

  /** For a file that the target may load later: whether its working folder, which is not here, has the same. */
  async locateAhead(local: string): Promise<boolean> {
    const { cwd } = this.target.info
    if (this.tried.has(local) || !isPath(cwd) || this.toRemote(local) !== local) return false
    this.tried.add(local)
    const text = (await isFolder(cwd)) ? undefined : await readSourceFile(local)
    for (const root of text === undefined ? [] : ancestorsOf(pathsLike(local).dirname(local)).slice(0, 12)) {
      const there = await this.readRemote(moved(local, root, cwd))
      if (there === undefined || !isSameText(there, text ?? '')) continue
      this.roots.push({ remote: cwd, local: root })
      return true
    }
    return false
  }

  /**
   * Looks around some local folders for a file that is not on this disk under the target's name. The same
   * text under the same end of a path tells where all its neighbours are. Says whether it found one.
   */
  async locate(remote: string, folders: string[], read: () => Promise<string | undefined>): Promise<boolean> {
    const fresh = [...new Set(folders.flatMap(ancestorsOf))].filter(
      (at) => !this.tried.has(`${remote}\0${at}`),
    )
    for (const folder of fresh) this.tried.add(`${remote}\0${folder}`)
    if (fresh.length === 0 || !isPath(remote) || (await isOnDisk(this.toLocal(remote)))) return false

    const text = await read()
    for (const remoteRoot of ancestorsOf(pathsLike(remote).dirname(remote)).slice(0, 12).reverse()) {
      for (const local of fresh) {
        const found = await readSourceFile(moved(remote, remoteRoot, local))
        if (found === undefined) continue
        // An image may hold only the build. Then the whole path within the project has to do.
        const isProject = async () =>
          remoteRoot === this.target.info.cwd && isOnDisk(pathsLike(local).join(local, 'package.json'))
        if (!(text === undefined ? await isProject() : isSameText(found, text))) continue
        this.roots.push(this.withinProject({ remote: remoteRoot, local }))
        return true
      }
    }
    return false
  }

  /** A checkout named `app` would otherwise seem to be the container's whole disk. */
  private withinProject(root: Root): Root {
    const { cwd } = this.target.info
    const isAbove = pathsLike(cwd).dirname(root.remote) === root.remote && isInside(root.remote, cwd)
    return isAbove ? { remote: cwd, local: moved(cwd, root.remote, root.local) } : root
  }
}
