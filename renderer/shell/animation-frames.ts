/**
 * Monaco keeps one queue of animation frames for all portal windows. A window that is closed or hidden with a frame
 * outstanding would stall the editors of all the others, so a frame that does not come is stood in for by a timer.
 */
export function guaranteeAnimationFrames(view: Window): void {
  const request = view.requestAnimationFrame.bind(view)
  const cancel = view.cancelAnimationFrame.bind(view)
  const timers = new Map<number, ReturnType<typeof setTimeout>>()
  view.cancelAnimationFrame = (frame) => {
    clearTimeout(timers.get(frame))
    timers.delete(frame)
    cancel(frame)
  }
  view.requestAnimationFrame = (callback) => {
    const run = () => {
      view.cancelAnimationFrame(frame)
      callback(performance.now())
    }
    const frame = request(run)
    timers.set(frame, setTimeout(run, 100))
    return frame
  }
}
