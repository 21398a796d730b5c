import { once } from 'node:events'
import WebSocket from 'ws'
import type { Program } from '../support/program'
import type { Side } from './side'

/** A bare protocol client. With `nudge`, it keeps replies from waiting on a delayed acknowledgement. */
async function connect({ url }: Program, nudge: boolean) {
  const socket = new WebSocket(url, { perMessageDeflate: false, maxPayload: 2 ** 30 })
  await once(socket, 'open')
  const waiting = new Map()
  const state = { lastId: 0, frame: undefined, onPause: undefined, pokes: 0, leftOver: 0 }
  const poke = () => {
    if (!nudge || (waiting.size === 0 && !state.onPause)) return
    state.pokes++
    socket.send('{"id":0,"method":"Runtime.getIsolateId"}')
  }
  const timer = setInterval(poke, 2).unref()
  socket.on('close', () => clearInterval(timer)).on('error', () => socket.terminate())
  socket.on('message', (data) => {
    const { id, method, params, result, error } = JSON.parse(data.toString())
    waiting.get(id)?.(result, error)
    waiting.delete(id)
    if (method === 'Debugger.paused') {
      state.frame = params.callFrames[0]
      state.onPause?.()
      state.onPause = undefined
    }
    if (id === 0) state.pokes--
    // The reply to a poke from the request before holds up this one as an event does.
    if (method || (id === 0 && --state.leftOver === 0)) poke()
  })
  const send = (method: string, params = {}) =>
    new Promise<Record<string, never>>((resolve, reject) => {
      waiting.set(++state.lastId, (result, error) =>
        error || result.exceptionDetails
          ? reject(new Error(JSON.stringify(error ?? result)))
          : resolve(result),
      )
      state.leftOver = state.pokes
      socket.send(JSON.stringify({ id: state.lastId, method, params }))
    })
  const nextPause = () =>
    new Promise((resolve) => {
      state.onPause = resolve
    })
  await send('Debugger.enable')
  return {
    send,
    whenPaused: async () => state.frame ?? nextPause(),
    onFrame: (expression: string, options: object) =>
      send('Debugger.evaluateOnCallFrame', { callFrameId: state.frame.callFrameId, expression, ...options }),
    async step(listing: object) {
      await Promise.all([nextPause(), send('Debugger.stepOver')])
      await send('Runtime.getProperties', {
        objectId: state.frame.scopeChain[0].object.objectId,
        ownProperties: true,
        ...listing,
      })
    },
  }
}

/** What debuggers do: previews from V8, and `getProperties`, on an index range for arrays and buffers. */
export const stockSide: Side = (use) =>
  use(async (program) => {
    const { send, whenPaused, onFrame, step } = await connect(program, false)
    await send('Runtime.enable')
    const generatePreview = true
    const evaluate = (code: string) => onFrame(code, { generatePreview })
    return {
      whenPaused,
      evaluate,
      step: () => step({ generatePreview }),
      async open(kind) {
        let { objectId } = (await evaluate('big')).result
        if (kind === 'string') return
        if (kind === 'array' || kind === 'buffer') {
          const functionDeclaration = 'function(){return Array.prototype.slice.call(this,0,100)}'
          objectId = (await send('Runtime.callFunctionOn', { objectId, functionDeclaration })).result.objectId
        }
        const { internalProperties = [] } = await send('Runtime.getProperties', {
          objectId,
          ownProperties: true,
          generatePreview,
        })
        const entries = internalProperties.find(({ name }) => name === '[[Entries]]')?.value.objectId
        if (!entries) return
        const range = await send('Runtime.callFunctionOn', {
          objectId: entries,
          functionDeclaration: 'function(){return Array.prototype.slice.call(this,0,100)}',
        })
        await send('Runtime.getProperties', {
          objectId: range.result.objectId,
          ownProperties: true,
          generatePreview,
        })
      },
    }
  })

const firstOfIterable =
  '(()=>{const rows=[];for(const row of big)if(rows.push(row)===100)break;return rows})()'
const firstRows: Record<string, string> = {
  object: 'Object.keys(big).slice(0,100).map((key)=>[key,big[key]])',
  string: 'Array.from({length:100},(_,row)=>big.slice(row*200,row*200+200))',
}

/** The least that any client needs: one request to evaluate, one for the rows, cut inside the target. */
export const floorSide: Side = (use) =>
  use(async (program) => {
    const { whenPaused, onFrame, step } = await connect(program, true)
    const evaluate = (code: string) => onFrame(`JSON.stringify(${code})`, { returnByValue: true })
    return {
      whenPaused,
      evaluate,
      step: () => step({}),
      async open(kind) {
        await evaluate('typeof big')
        await evaluate(firstRows[kind] ?? firstOfIterable)
      },
    }
  })
