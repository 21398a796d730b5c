import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { describe, expect, test } from 'vitest'
import { helpText, parseCommandLine } from '../../../main/launcher/command-line'
import { environmentFor, takeRequest } from '../../../main/launcher/request'
import { adviceFor } from '../../../main/launcher/system'
import { defaultDataDir } from '../../../main/settings/data-folder'
import { tempFolder } from '../../support/workbench'

describe('the command line', () => {
  test('opens the app on the default data folder', () => {
    expect(parseCommandLine([], '/').request).toEqual({ dataDir: defaultDataDir() })
  })

  test.each(['9229', 'localhost:9229', '[::1]:9229', ':9229', 'ws://127.0.0.1:9229/0f2c'])(
    'attaches to %s',
    (address) => {
      const { open } = parseCommandLine([address], tempFolder()).request
      expect(open).toEqual({ command: 'targets.attach', input: { address } })
    },
  )

  test('launches a script from where it was typed, and leaves all after -- to the script', () => {
    const cwd = tempFolder()
    writeFileSync(join(cwd, 'my server.js'), '')
    const { request } = parseCommandLine(['--data-dir=data', 'my server.js', '--', '--help', '--', ''], cwd)
    expect(request).toEqual({
      dataDir: join(cwd, 'data'),
      open: {
        command: 'targets.launch',
        input: { kind: 'script', program: join(cwd, 'my server.js'), args: ['--help', '--', ''], cwd },
      },
    })
  })

  test.each([
    [['--dmeo'], 'Unknown option --dmeo.'],
    [['--constructor'], 'Unknown option --constructor.'],
    [['-x'], 'Unknown option -x.'],
    [['--data-dir'], '--data-dir needs a value.'],
    [['--data-dir', '--demo'], '--data-dir needs a value.'],
    [['--demo=yes'], '--demo takes no value.'],
    [['--demo', '9229'], "--demo cannot be combined with '9229'."],
    [['9229', '9230'], "Unexpected '9230'."],
    [['9229', '--', 'a'], 'need a script'],
    [['70000'], 'not a port'],
    [['missing.js'], "'missing.js' is neither a script"],
    [[''], 'is neither a script'],
  ])('refuses %j', (args, message) => {
    expect(() => parseCommandLine(args, tempFolder())).toThrow(
      expect.objectContaining({ name: 'UsageError', message: expect.stringContaining(message) }),
    )
  })

  test('takes a runtime by its name, or by a path from where it was typed', () => {
    const cwd = tempFolder()
    expect(parseCommandLine(['--electron', 'npm'], cwd).electron).toBe('npm')
    expect(parseCommandLine(['--electron', 'bin/electron'], cwd).electron).toBe(join(cwd, 'bin', 'electron'))
  })

  test('takes every option that --help names', () => {
    const named = [...helpText().matchAll(/^ {2}(?:-\w, )?(--[\w-]+)( [A-Z]+)?/gm)]
    expect(named).toHaveLength(5)
    for (const [, flag, value] of named)
      expect(parseCommandLine(value ? [flag, 'x'] : [flag], '/').action).toBeDefined()
  })
})

test('the request reaches the app, and no program that the app starts', () => {
  const env = environmentFor({ dataDir: '/data' }, { ELECTRON_RUN_AS_NODE: '1', LANG: 'C' })
  expect(takeRequest(env)).toEqual({ dataDir: '/data' })
  expect(env).toEqual({ LANG: 'C', CHEST_NODE: process.execPath })
})

test.each([
  ['linux', {}, '/home/a', '/home/a/.local/share/chest-workbench'],
  ['linux', { XDG_DATA_HOME: '/data' }, '/home/a', '/data/chest-workbench'],
  ['darwin', {}, '/Users/a', '/Users/a/Library/Application Support/chest-workbench'],
  ['win32', { APPDATA: 'D:\\Roaming' }, 'C:\\Users\\a', 'D:\\Roaming\\chest-workbench'],
])('the data folder on %s with %j', (platform, env, home, expected) => {
  expect(defaultDataDir(platform, env, home)).toBe(expected)
})

test.each([
  [
    'electron: error while loading shared libraries: libnss3.so: cannot open',
    /libnss3\.so[\s\S]*apt-get install/,
  ],
  [
    '[1:FATAL:setuid_sandbox_host.cc(163)] The SUID sandbox helper binary was found',
    /chmod 4755 '.*chrome-sandbox'/,
  ],
  ['[1:FATAL:zygote_host_impl_linux.cc(128)] No usable sandbox!', /chown root:root/],
  ['[1:ERROR:ozone_platform_x11.cc(244)] Missing X server or $DISPLAY', /xvfb-run/],
])('a failed start says how to mend it: %s', (diagnostics, advice) => {
  expect(adviceFor(diagnostics, '/cache/electron')).toMatch(advice)
})
