import type { Workbench } from '../../main/workbench'

export const tourProgram = `
class Order { #token = 't'; lines = [{ price: 2 }]; total() { return this.lines.length } }
function handle(order) {
  let count = 1
  debugger
  count += order.total()
  return count
}
setInterval(() => handle(new Order()), 5)
console.log('up')`

/** Every kind of operation on a target, one after another, as a person might do them. */
export async function tour(
  { run }: Pick<Workbench, 'run'>,
  address: string,
  onStored: () => void = () => {},
): Promise<void> {
  const { id: target } = await run('targets.attach', { address })
  const [context, owner] = [{ target }, 'result:tour']
  const { frames } = await run('debugger.whenPaused', { target })
  await run('debugger.scope', { target, frame: 0, scope: 0 })
  await run('debugger.source', { target, file: frames[0]?.file ?? '' })
  const ref = await run('playground.evaluate', {
    context,
    owner,
    code: "count = 2; Chest.inChest('tour', 'order' + process.pid, order); order",
  })
  onStored()
  await run('values.page', { ref, owner, offset: 0, count: 100 })
  await run('playground.complete', { context, code: 'order.' })
  const { id } = await run('inspector.open', { ref })
  await run('inspector.watch', {
    id,
    watch: 1,
    query: { kind: 'rows', ranges: [{ handle: ref.handle, offset: 0, count: 30 }] },
  })
  await run('inspector.copy', { ref, format: 'literal' })
  await run('inspector.close', { id })
  const breakpoint = await run('debugger.setBreakpoint', {
    file: frames[0]?.file ?? '',
    line: 7,
    condition: 'count < 0',
  })
  await run('debugger.step', { target, kind: 'over' })
  await run('debugger.whenPaused', { target })
  await run('debugger.removeBreakpoints', { ids: [breakpoint.id] })
  await run('debugger.resume', { target })
  await run('debugger.whenPaused', { target })
  await run('chests.collectGarbage', {})
  await run('targets.detach', { target })
}
