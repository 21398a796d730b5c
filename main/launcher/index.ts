#!/usr/bin/env node
import { runApp } from './app-process'
import { exitWith, launch } from './launch'
import { findElectron } from './runtime'
import { requireDisplay } from './system'

await launch(process.argv.slice(2), process.cwd(), async ({ request, electron }) => {
  requireDisplay('chest-workbench')
  await runApp(await findElectron({ source: electron, mayFallBack: false }), request)
}).catch(exitWith)
