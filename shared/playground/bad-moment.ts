/** What the agent throws in place of beginning a run that had better begin a little later. */
export const badMoment = 'chest-workbench: bad moment'
