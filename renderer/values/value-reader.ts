import type { Reading } from '../../shared/contract/values'
import { messageOf } from '../../shared/failure'
import { type Owner, refOf, type Value } from '../../shared/values/value'
import { call } from '../bridge'
import type { Branch } from './branch'
import type { NodeReader } from './outline'
import { rootPath } from './shown-value'
import type { TreeNode, TreeRows } from './tree-node'
import { readGetter, valueRows } from './value-rows'

/** What a tree learns about its values after it was given them: fresher previews, and what getters gave. */
export class ValueReader implements NodeReader {
  private readonly readings = new WeakMap<Branch, Map<string, { of: string; reading: Reading | string }>>()
  private readonly previews = new WeakMap<Value, { value: Value; round: number }>()
  /** How often each target's values have gone stale. */
  private readonly rounds = new Map<string, number>()

  constructor(
    readonly owner: Owner,
    private readonly methods: boolean,
  ) {}

  current(node: TreeNode, branch: Branch): TreeNode {
    const read = this.readings.get(branch)?.get(node.key)
    if (read && node.slot?.row.role === 'accessor' && read.of === node.slot.parent.handle) {
      const { reading } = read
      return typeof reading === 'string'
        ? { ...node, content: reading, threw: true }
        : { ...node, ...reading }
    }
    const fresh = node.value && this.previews.get(node.value)?.value
    return fresh && fresh !== node.value ? { ...node, value: fresh } : node
  }

  rowsOf({ children, value, label, path = rootPath(label ?? 'value') }: TreeNode): TreeRows | undefined {
    if (children || !value?.expandable) return children
    return valueRows(value, path, this.owner, { methods: this.methods })
  }

  async runGetter({ key, slot }: TreeNode, branch: Branch): Promise<void> {
    if (!slot) return
    const reading = await readGetter(slot, this.owner).catch(messageOf)
    const readings = this.readings.get(branch) ?? new Map()
    this.readings.set(branch, readings.set(key, { of: slot.parent.handle, reading }))
  }

  markStale(target: string): void {
    this.rounds.set(target, (this.rounds.get(target) ?? 0) + 1)
  }

  /** Those of the given values whose target has gone stale since they were last seen. */
  outdated(values: Value[]): Value[] {
    return values.filter((value) => {
      const round = this.rounds.get(value.target) ?? 0
      if (!this.previews.has(value)) this.previews.set(value, { value, round })
      return this.previews.get(value)?.round !== round
    })
  }

  async describe(values: Value[]): Promise<void> {
    const entries = values.map((value) => {
      const entry = {
        value: this.previews.get(value)?.value ?? value,
        round: this.rounds.get(value.target) ?? 0,
      }
      this.previews.set(value, entry)
      return entry
    })
    const fresh = await call('values.describe', { refs: values.map(refOf), owner: this.owner })
    entries.forEach((entry, index) => {
      entry.value = fresh[index] ?? entry.value
    })
  }
}
