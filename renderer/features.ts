import type { Feature } from './shell/feature'

const found = import.meta.glob<Feature>('./*/index.{ts,tsx}', { eager: true, import: 'feature' })

export const features: Feature[] = Object.values(found)
