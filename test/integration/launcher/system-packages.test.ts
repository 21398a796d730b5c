import { chmodSync, existsSync, readdirSync, readFileSync } from 'node:fs'
import { join } from 'node:path'
import { afterEach, expect, test, vi } from 'vitest'
import { tempFolder } from '../../support/workbench'

afterEach(() => {
  vi.unstubAllEnvs()
  vi.restoreAllMocks()
})

/** A Linux system that has only these tools, as shell scripts, so that nothing is really installed. */
async function systemWith(uid: number, tools: Record<string, string>) {
  const scripts = { 'apt-get': 'echo "$@" >> "$PATH/calls"', ...tools }
  const folder = tempFolder(
    Object.fromEntries(Object.entries(scripts).map(([name, body]) => [name, `#!/bin/sh\n${body}`])),
  )
  for (const name of readdirSync(folder)) chmodSync(join(folder, name), 0o755)
  vi.stubEnv('PATH', folder)
  vi.spyOn(process, 'platform', 'get').mockReturnValue('linux')
  vi.spyOn(process, 'getuid').mockReturnValue(uid)
  vi.spyOn(console, 'error').mockImplementation(() => {})
  vi.resetModules()
  const { ensureSystemPackages } = await import('../../../main/build/system-packages')
  const calls = join(folder, 'calls')
  return { ensureSystemPackages, aptCalls: () => (existsSync(calls) ? readFileSync(calls, 'utf8') : '') }
}

const lacking = 'echo "libnss3.so => not found"'

test('as root, installs what the app and the tests lack', async () => {
  const { ensureSystemPackages, aptCalls } = await systemWith(0, { ldd: lacking, xauth: '' })
  await ensureSystemPackages('electron', 'tests')
  expect(aptCalls()).toBe(
    'update\ninstall -y --no-install-recommends libgtk-3-0 libnss3 libgbm1 libasound2 xvfb xdotool\n',
  )
})

test("anyone else is given the line to run, with their release's names", async () => {
  const { ensureSystemPackages, aptCalls } = await systemWith(1000, { ldd: lacking, 'apt-cache': '' })
  await expect(ensureSystemPackages('electron', 'app')).rejects.toThrow(
    /sudo apt-get install -y libgtk-3-0t64 libnss3 libgbm1 libasound2t64$/,
  )
  expect(aptCalls()).toBe('')
})

test('a system that has it all is left alone', async () => {
  const { ensureSystemPackages, aptCalls } = await systemWith(0, {
    ldd: 'echo "libnss3.so => /lib/libnss3.so"',
  })
  await ensureSystemPackages('electron', 'app')
  expect(aptCalls()).toBe('')
})
