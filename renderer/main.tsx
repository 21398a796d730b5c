import './ui/base.css'
import { createRoot } from 'react-dom/client'
import { features } from './features'
import { installFeatures } from './shell/install'
import { Layout } from './shell/layout'
import { Boundary } from './ui/boundary'

installFeatures(features)
const root = document.getElementById('root')
if (root)
  createRoot(root).render(
    <Boundary name="The window">
      <Layout />
    </Boundary>,
  )
