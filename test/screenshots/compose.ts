import type { Page } from 'playwright-core'

/** A picture of one window with another in front of its lower right corner, as on a desktop. */
export async function overlapping(back: Page, front: Page): Promise<Buffer> {
  const pictures = await Promise.all([back, front].map((page) => page.screenshot({ animations: 'disabled' })))
  const png = await back.evaluate(
    async (encoded) => {
      const [window, corner] = await Promise.all(
        encoded.map((text) =>
          createImageBitmap(new Blob([Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0))])),
        ),
      )
      const canvas = Object.assign(document.createElement('canvas'), {
        width: window.width,
        height: window.height,
      })
      const pen = canvas.getContext('2d') as CanvasRenderingContext2D
      const [x, y] = [window.width - corner.width - 18, window.height - corner.height - 38]
      pen.drawImage(window, 0, 0)
      Object.assign(pen, { shadowColor: '#0006', shadowBlur: 28, shadowOffsetY: 8 })
      pen.fillStyle = getComputedStyle(document.body).getPropertyValue('--border-strong')
      pen.fillRect(x - 1, y - 1, corner.width + 2, corner.height + 2)
      pen.shadowColor = 'transparent'
      pen.drawImage(corner, x, y)
      return canvas.toDataURL().split(',')[1]
    },
    pictures.map((picture) => picture.toString('base64')),
  )
  return Buffer.from(png, 'base64')
}
