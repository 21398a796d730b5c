export const connectionLimits = {
  /** Milliseconds for an inspector to accept a connection and say what it is. */
  connectTime: 4000,
  /** Milliseconds for a reply, beyond any time limit that the request itself carries. */
  replyTime: 15_000,
  /** Milliseconds of silence, with a reply due, after which a target shows as not answering. */
  silenceTime: 3000,
  /** Milliseconds for a target to confirm a disconnection, after which the socket is dropped. */
  closeTime: 2000,
  /** Bytes in one message from a target. */
  messageSize: 128 * 1024 * 1024,
  /** Bytes in an inspector's list of targets. */
  listSize: 1024 * 1024,
} as const
