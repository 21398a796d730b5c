import type { ChildProcess } from 'node:child_process'
import type { Output } from './output'

const inspectorChatter =
  /^(?:Debugger (?:listening|ending) on (ws:\S+)|For help, see: \S+|Debugger attached\.|Waiting for the debugger to disconnect\.\.\.)\r?\n/gm

/** Sends a child's output to `output`, without Node's lines about its inspector, whose URLs go to `onInspector`. */
export function readPipes(child: ChildProcess, output: Output, onInspector: (url: string) => void): void {
  child.stdout?.setEncoding('utf8').on('data', (text: string) => output.add('stdout', text))
  child.stderr?.setEncoding('utf8').on('data', (text: string) => {
    const rest = text.replace(inspectorChatter, (line, url?: string) => {
      if (url && line.startsWith('Debugger listening')) onInspector(url)
      return ''
    })
    output.add('stderr', rest)
  })
  child.stdin?.on('error', (error) =>
    output.add('workbench', `The program takes no input: ${error.message}\n`),
  )
}
