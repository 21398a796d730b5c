/** The name of the agent's method that makes a probe's call. By its frame, the workbench knows a probe's pause. */
export const probeCaller = '__chestProbe'
