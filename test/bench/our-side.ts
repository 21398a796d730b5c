import { withWorkbench } from './measure'
import type { Side } from './side'

/** The commands that the window sends. */
export const ourSide: Side = (use) =>
  withWorkbench(({ run }) =>
    use(async ({ address }) => {
      const { id: target } = await run('targets.attach', { address })
      let results = 0
      const evaluate = (code: string) =>
        run('playground.evaluate', { context: { target }, code, owner: `result:${++results}` })
      const whenPaused = () => run('debugger.whenPaused', { target })
      return {
        whenPaused,
        evaluate,
        async step() {
          await run('debugger.step', { target, kind: 'over' })
          await whenPaused()
          await run('debugger.scope', { target, frame: 0, scope: 0 })
        },
        open: async () =>
          run('values.page', { ref: await evaluate('big'), owner: `tree:${results}`, offset: 0, count: 100 }),
      }
    }),
  )
