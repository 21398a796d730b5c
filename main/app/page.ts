import { readFile } from 'node:fs/promises'
import { extname, join, sep } from 'node:path'
import { protocol, type Session } from 'electron'
import { packageRoot } from '../launcher/package-root'

/** Set by `npm run dev` alone; a built app ignores it. */
export const devServer: string | undefined = import.meta.env.DEV
  ? process.env.ELECTRON_RENDERER_URL
  : undefined

/** A scheme of our own rather than file:, from which a page could read the whole disk. */
export const pageOrigin = devServer ?? 'app://workbench'
export const pageUrl = `${pageOrigin}/index.html`

export const contentSecurityPolicy = [
  "default-src 'none'",
  // React's hot reload starts from an inline script, and listens on a socket.
  devServer ? "script-src 'self' 'unsafe-inline'; connect-src 'self'" : "script-src 'self'",
  devServer ? "worker-src 'self' blob:" : "worker-src 'self'",
  // Monaco writes style elements.
  "style-src 'self' 'unsafe-inline'",
  "font-src 'self'",
  "img-src 'self' data: blob:",
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ')

const mediaTypes: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.png': 'image/png',
  '.ttf': 'font/ttf',
  '.woff2': 'font/woff2',
}

/** Must run before the app is ready. */
export function declarePageScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: 'app', privileges: { standard: true, secure: true, codeCache: true } },
  ])
}

export function servePage(session: Session): void {
  const folder = join(packageRoot, 'out', 'renderer')
  session.protocol.handle('app', ({ url }) => {
    // Built files have plain names, so the path is not decoded and cannot spell a way out.
    const { host, pathname } = new URL(url)
    const file = join(folder, pathname)
    const type = mediaTypes[extname(file)]
    if (host !== 'workbench' || !type || !file.startsWith(folder + sep)) return Response.error()
    const headers = {
      'content-type': type,
      'content-security-policy': contentSecurityPolicy,
      'x-content-type-options': 'nosniff',
    }
    return readFile(file).then(
      (body) => new Response(body, { headers }),
      () => new Response(null, { status: 404 }),
    )
  })
}

/** Resolves once the page has all of its first script, and so can go on without this thread. */
export function whenScriptIsServed({ webRequest }: Session): Promise<void> {
  return new Promise((resolve) => {
    webRequest.onCompleted(({ resourceType }) => {
      if (resourceType !== 'script') return
      webRequest.onCompleted(null)
      resolve()
    })
  })
}
