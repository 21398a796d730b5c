import { app, type Session } from 'electron'
import { contentSecurityPolicy, devServer, pageOrigin, pageUrl } from './page'

/** What must be refused before the app is ready. */
export function lockDownApp(): void {
  // Targets are reached through Node's sockets, so Chromium needs no network at all.
  app.commandLine.appendSwitch(
    'host-resolver-rules',
    `MAP * ~NOTFOUND${devServer ? ', EXCLUDE localhost' : ''}`,
  )
  app.commandLine.appendSwitch('no-proxy-server')
  app.commandLine.appendSwitch('disable-background-networking')
  // Nothing here is encrypted, so there is no reason to wake the user's keyring.
  app.commandLine.appendSwitch('password-store', 'basic')
  app.commandLine.appendSwitch('use-mock-keychain')

  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-frame-navigate', (event) => {
      const isHotReload = devServer !== undefined && event.url === pageUrl
      if (!isHotReload) event.preventDefault()
    })
    contents.on('will-attach-webview', (event) => event.preventDefault())
    contents.setWindowOpenHandler(() => ({ action: 'deny' }))
    contents.setWebRTCIPHandlingPolicy('disable_non_proxied_udp')
  })
}

export function lockDownSession(session: Session): void {
  session.setPermissionRequestHandler((_contents, _permission, answer) => answer(false))
  session.setPermissionCheckHandler(() => false)
  session.setDevicePermissionHandler(() => false)
  // Even a spell checker that is off downloads the dictionaries of its languages.
  session.setSpellCheckerEnabled(false)
  session.setSpellCheckerLanguages([])
  session.on('will-download', (event) => event.preventDefault())

  const ours = [`${pageOrigin}/`, `blob:${pageOrigin}/`, 'data:']
  if (devServer) ours.push(`${devServer.replace('http', 'ws')}/`, 'devtools:')
  session.webRequest.onBeforeRequest(({ url }, answer) =>
    answer({ cancel: !ours.some((prefix) => url.startsWith(prefix)) }),
  )
  if (!devServer) return
  session.webRequest.onHeadersReceived({ urls: ['http://localhost/*'] }, ({ responseHeaders }, answer) =>
    answer({ responseHeaders: { ...responseHeaders, 'content-security-policy': contentSecurityPolicy } }),
  )
}
