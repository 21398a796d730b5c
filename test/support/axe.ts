import axe from 'axe-core'
import type { Page } from 'playwright-core'
import type { App } from './app'

/** What axe finds serious or critical on a page, in both themes. */
export async function seriousViolations(app: App, page: Page = app.page): Promise<string[]> {
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(axe.source)
  const found: string[] = []
  for (const theme of ['light', 'dark'] as const) {
    await app.call('settings.change', { theme })
    await page.waitForSelector(`html[data-theme=${theme}]`)
    // The structure does not differ, so the second pass is for colours alone.
    const options = { resultTypes: ['violations'], ...(theme === 'dark' && { runOnly: ['color-contrast'] }) }
    const { violations }: axe.AxeResults = await page.evaluate(
      `axe.run(document, ${JSON.stringify(options)})`,
    )
    for (const { id, impact, nodes } of violations) {
      if (impact !== 'serious' && impact !== 'critical') continue
      found.push(...nodes.map(({ html, failureSummary }) => `${theme} ${id}: ${html}\n${failureSummary}`))
    }
  }
  return found
}
