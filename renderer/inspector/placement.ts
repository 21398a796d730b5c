import { activeWindow } from '../ui/windows'

const size = { width: 620, height: 680 }
const step = 28
const stepsBeforeReturn = 8

let opened = 0

/** A window opens beside the one that it came from: a step further, or at the right of the main window. */
export function nextBounds(): { width: number; height: number; left: number; top: number } {
  const from = activeWindow()
  const {
    availLeft = 0,
    availTop = 0,
    availWidth,
    availHeight,
  } = from.screen as Screen & { availLeft?: number; availTop?: number }
  const isMain = from === window
  const width = Math.min(isMain ? size.width : from.outerWidth, availWidth)
  const height = Math.min(isMain ? size.height : from.outerHeight, availHeight)
  const shift = isMain ? (opened++ % stepsBeforeReturn) * step : step
  const left = isMain ? from.screenX + from.outerWidth - width - step - shift : from.screenX + shift
  const top = from.screenY + shift + (isMain ? 3 * step : 0)
  // One that would leave the screen starts again at its other edge.
  const within = (at: number, length: number, start: number, room: number) =>
    at < start || at + length > start + room ? start + Math.min(shift, room - length) : at
  return {
    width,
    height,
    left: within(left, width, availLeft, availWidth),
    top: within(top, height, availTop, availHeight),
  }
}
