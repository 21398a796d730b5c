import type { Plan, SitePlan } from '../../../../shared/links/outline'

function isEmptyPlan({ sites, privateNames }: Plan): boolean {
  return sites.length === 0 && privateNames.length === 0
}

/** Whether code compiled for one plan can serve another, so that removing a link needs no compiling. */
export function covers(compiled: Plan | undefined, wanted: Plan): boolean {
  if (!compiled) return isEmptyPlan(wanted)
  const sites = new Map(compiled.sites.map((site) => [site.node, site]))
  return (
    wanted.privateNames.every((name) => compiled.privateNames.includes(name)) &&
    wanted.sites.every((site) => coversSite(sites.get(site.node), site))
  )
}

function coversSite(compiled: SitePlan | undefined, wanted: SitePlan): boolean {
  return (
    compiled !== undefined &&
    (compiled.instead || !wanted.instead) &&
    (compiled.variables || !wanted.variables) &&
    Object.entries(wanted.expressions).every(([key, code]) => compiled.expressions[key] === code)
  )
}
