import { type RefObject, useLayoutEffect, useReducer, useRef } from 'react'
import { flushSync } from 'react-dom'
import { useAppearance } from './appearance'
import { scrollScale } from './scroll-scale'
import { windowOf } from './windows'

const overscan = 6

export interface VirtualRows {
  /** The rows to draw: from `first` up to, not including, `end`. */
  first: number
  end: number
  /** How many fit. */
  pageSize: number
  rowHeight: number
  /** The height to give the scroller's one child, in which rows are placed absolutely. */
  height: number
  topOf(index: number): number
  scrollTo(index: number, align?: 'nearest' | 'start' | 'center'): void
}

/**
 * Virtual scrolling over rows of one height. Past the height that a browser allows, the scrollbar is scaled while
 * the wheel and `scrollTo` stay exact, so that any row of many millions is reachable. With `follow`, a list that
 * is scrolled to its end stays there as it grows.
 */
export function useVirtualRows(
  scroller: RefObject<HTMLElement | null>,
  count: number,
  follow = false,
): VirtualRows {
  const rowHeight = useAppearance((state) => state.rowHeight)
  const [, redraw] = useReducer((turn: number) => turn + 1, 0)
  const state = useRef({ offset: 0, scrollTop: 0, viewport: 0, atEnd: true, count, rowHeight }).current
  Object.assign(state, { count, rowHeight })

  const { moveTo, scale } = useRef({
    scale: () => scrollScale(state.count, state.rowHeight, state.viewport),
    moveTo(offset: number) {
      const element = scroller.current
      if (!element) return
      const { clamp, ratio, lastOffset } = scale()
      const before = [state.offset, state.scrollTop]
      state.offset = clamp(offset)
      state.atEnd = state.offset >= lastOffset - 2
      element.scrollTop = state.offset / ratio
      state.scrollTop = element.scrollTop
      if (before[0] !== state.offset || before[1] !== state.scrollTop) redraw()
    },
  }).current as { scale(): ReturnType<typeof scrollScale>; moveTo(offset: number): void }

  useLayoutEffect(() => {
    const element = scroller.current
    if (!element) return
    const measure = () => {
      // A hidden list keeps its place.
      if (element.clientHeight === 0) return
      state.viewport = element.clientHeight
      moveTo(follow && state.atEnd ? Infinity : state.offset)
      redraw()
    }
    const onScroll = () => {
      if (element.scrollTop === state.scrollTop || element.clientHeight === 0) return
      const { clamp, ratio, lastOffset } = scale()
      state.scrollTop = element.scrollTop
      state.offset = clamp(element.scrollTop * ratio)
      state.atEnd = state.offset >= lastOffset - 2
      flushSync(redraw)
    }
    const onWheel = (event: WheelEvent) => {
      if (scale().ratio === 1 || event.deltaY === 0) return
      event.preventDefault()
      flushSync(() => moveTo(state.offset + event.deltaY))
    }
    const observer = new (windowOf(element).ResizeObserver)(measure)
    observer.observe(element)
    measure()
    element.addEventListener('scroll', onScroll)
    element.addEventListener('wheel', onWheel, { passive: false })
    return () => {
      observer.disconnect()
      element.removeEventListener('scroll', onScroll)
      element.removeEventListener('wheel', onWheel)
    }
  }, [scroller, state, follow, moveTo, scale])

  // biome-ignore lint/correctness/useExhaustiveDependencies: a new height moves the scroll position
  useLayoutEffect(() => moveTo(follow && state.atEnd ? Infinity : state.offset), [count, rowHeight])

  const { height, clamp, ratio } = scale()
  const offset = clamp(state.offset)
  const shift = ratio === 1 ? 0 : state.scrollTop - offset
  return {
    first: Math.max(0, Math.floor(offset / rowHeight) - overscan),
    end: Math.min(count, Math.ceil((offset + state.viewport) / rowHeight) + overscan),
    pageSize: Math.max(1, Math.floor(state.viewport / rowHeight)),
    rowHeight,
    height,
    topOf: (index) => index * rowHeight + shift,
    scrollTo(index, align = 'nearest') {
      const top = index * state.rowHeight
      const lowest = top + state.rowHeight - state.viewport
      if (align === 'nearest') moveTo(Math.min(top, Math.max(lowest, state.offset)))
      else moveTo(align === 'start' ? top : (top + lowest) / 2)
    },
  }
}
