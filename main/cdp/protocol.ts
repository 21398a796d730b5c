import type { ProtocolMapping } from 'devtools-protocol/types/protocol-mapping'

interface Call<Params extends unknown[]> {
  paramsType: Params
  returnType: undefined
}

/** Node's own domains, which `devtools-protocol` does not describe. */
interface NodeCommands {
  'NodeRuntime.notifyWhenWaitingForDisconnect': Call<[{ enabled: boolean }]>
  'NodeWorker.enable': Call<[{ waitForDebuggerOnStart: boolean }]>
  'NodeWorker.disable': Call<[]>
  'NodeWorker.detach': Call<[{ sessionId: string }]>
  'NodeWorker.sendMessageToWorker': Call<[{ sessionId: string; message: string }]>
}

interface NodeEvents {
  'NodeRuntime.waitingForDisconnect': []
  'NodeWorker.attachedToWorker': [
    { sessionId: string; workerInfo: { workerId: string; type: string; title: string; url: string } },
  ]
  'NodeWorker.detachedFromWorker': [{ sessionId: string }]
  'NodeWorker.receivedMessageFromWorker': [{ sessionId: string; message: string }]
}

export type ProtocolCommands = ProtocolMapping.Commands & NodeCommands
export type ProtocolEvents = ProtocolMapping.Events & NodeEvents

/** Carries whole messages to and from one inspector session. */
export interface Transport {
  send(message: string): void
  close(): Promise<void> | undefined
  onMessage?: (message: string) => void
  onClose?: (reason: string) => void
  /** Whether it crosses TCP, where replies need nudging. */
  readonly delaysReplies: boolean
}
