/** Keeps another document's styles and theme the same as this one's. `loaded` resolves when they first apply. */
export function mirrorStyles(page: Document): { loaded: Promise<unknown>; stop(): void } {
  const copies = new Map<Element, Element>()
  const loading: Promise<unknown>[] = []

  const copyOf = (source: Element) => {
    const copy = page.importNode(source, true)
    if (source instanceof HTMLLinkElement) {
      copy.setAttribute('href', source.href)
      loading.push(new Promise((settle) => Object.assign(copy, { onload: settle, onerror: settle })))
    }
    copies.set(source, copy)
    return page.head.appendChild(copy)
  }
  const update = () => {
    for (const { name, value } of document.documentElement.attributes)
      page.documentElement.setAttribute(name, value)
    for (const source of document.head.querySelectorAll('style, link[rel=stylesheet]')) {
      const copy = copies.get(source) ?? copyOf(source)
      if (copy.textContent !== source.textContent) copy.textContent = source.textContent
    }
    for (const [source, copy] of copies) {
      if (source.isConnected) continue
      copy.remove()
      copies.delete(source)
    }
  }

  const observer = new MutationObserver(update)
  observer.observe(document.head, { childList: true, subtree: true, characterData: true })
  observer.observe(document.documentElement, { attributes: true })
  update()
  return { loaded: Promise.all(loading), stop: () => observer.disconnect() }
}
