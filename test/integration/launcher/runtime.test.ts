import { createHash } from 'node:crypto'
import { once } from 'node:events'
import { mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs'
import { createServer } from 'node:http'
import { dirname, join } from 'node:path'
import { crc32 } from 'node:zlib'
import { version } from 'electron/package.json'
import { beforeEach, describe, expect, onTestFinished, test, vi } from 'vitest'
import { downloadOfficialRuntime } from '../../../main/launcher/official-runtime'
import { findElectron } from '../../../main/launcher/runtime'
import { tempFolder } from '../../support/workbench'

/** A zip that holds one executable file, uncompressed. */
function zipOf(name, text) {
  const fields = (...pairs) =>
    Buffer.concat(pairs.map(([bytes, value]) => Buffer.from(Uint32Array.of(value).buffer, 0, bytes)))
  const sizes = fields([4, crc32(text)], [4, text.length], [4, text.length], [2, name.length], [2, 0])
  const common = Buffer.concat([fields([2, 10], [4, 0], [2, 0], [2, 33]), sizes])
  const entry = Buffer.concat([fields([4, 0x04034b50]), common, Buffer.from(name + text)])
  const attributes = fields([2, 0], [4, 0], [4, 0o100755 * 65_536], [4, 0])
  const index = Buffer.concat([fields([4, 0x02014b50], [2, 0x30a]), common, attributes, Buffer.from(name)])
  const end = fields([4, 0x06054b50], [4, 0], [2, 1], [2, 1], [4, index.length], [4, entry.length], [2, 0])
  return Buffer.concat([entry, index, end])
}

const binary =
  { darwin: 'Electron.app/Contents/MacOS/Electron', win32: 'electron.exe' }[process.platform] ?? 'electron'
const zip = zipOf(binary, 'the runtime')
const checksums = {
  [`electron-v${version}-${process.platform}-${process.arch}.zip`]: createHash('sha256')
    .update(zip)
    .digest('hex'),
}

let cache: string
let said: string[]
let requests: number
let respond: (response) => void

beforeEach(async () => {
  cache = tempFolder()
  said = []
  requests = 0
  const mirror = createServer((_request, response) => {
    requests++
    respond(response)
  }).listen(0, '127.0.0.1')
  await once(mirror, 'listening')
  vi.stubEnv('ELECTRON_MIRROR', `http://127.0.0.1:${mirror.address().port}/`)
  vi.stubEnv('CHEST_CACHE_DIR', cache)
  vi.stubEnv('CHEST_ELECTRON', '')
  const spy = vi.spyOn(console, 'error').mockImplementation((text) => said.push(text))
  onTestFinished(() => {
    mirror.close().closeAllConnections()
    spy.mockRestore()
    vi.unstubAllEnvs()
  })
})

describe('the official runtime', () => {
  test('is downloaded once, also by two at a time, and clears what a killed run left', async () => {
    respond = (response) => response.end(zip)
    const name = `electron-${version}-${process.platform}-${process.arch}`
    mkdirSync(join(cache, `${name}.partial-1`))
    const [path] = await Promise.all([downloadOfficialRuntime(checksums), downloadOfficialRuntime(checksums)])
    expect(readFileSync(path, 'utf8')).toBe('the runtime')
    if (process.platform !== 'win32') expect(statSync(path).mode & 0o111).toBe(0o111)
    expect(said).toContain('  100%')
    expect(await findElectron({ mayFallBack: true })).toMatch(binary)
    expect(requests).toBe(1)
    expect(readdirSync(cache)).toEqual([name])
  })

  test.each([
    ['never answers', () => {}, /no bytes arrived/],
    ['stops halfway', (response) => response.write(zip.subarray(0, 20)), /no bytes arrived/],
  ])('is given up when its host %s', async (_how, behaviour, message) => {
    respond = behaviour
    await expect(downloadOfficialRuntime(checksums, 200)).rejects.toThrow(message)
    expect(readdirSync(cache)).toEqual([])
  })

  test('is refused when it is not what the electron package lists', async () => {
    respond = (response) => response.end(zip)
    await expect(downloadOfficialRuntime()).rejects.toThrow(/checksum/i)
    expect(readdirSync(cache)).toEqual([])
  })
})

describe('with no official runtime to be had', () => {
  beforeEach(() => {
    respond = (response) => response.writeHead(403).end()
  })

  test('an installed app does not fall back unasked, and says what it could use', async () => {
    await expect(findElectron({ mayFallBack: false })).rejects.toThrow(
      /403[\s\S]*--electron \/path\/to\/electron/,
    )
    expect(readdirSync(cache)).toEqual([])
  })

  test('a named binary is used as it is, and a wrong path is refused', async () => {
    const path = join(cache, 'mine', 'electron')
    await expect(findElectron({ source: path, mayFallBack: true })).rejects.toThrow(
      `no Electron binary at ${path}`,
    )
    mkdirSync(dirname(path))
    writeFileSync(path, '')
    vi.stubEnv('CHEST_ELECTRON', path)
    expect(await findElectron({ mayFallBack: false })).toBe(path)
    expect(requests).toBe(0)
  })
})
