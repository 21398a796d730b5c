import { type AnyNode, type MemberExpression, tokenizer, tokTypes } from 'acorn'
import type { Plan, SitePlan } from '../../../shared/links/outline'
import { nameOf } from '../syntax/names'
import type { FunctionNodes } from '../syntax/nodes'
import { type FoundFunction, lenient } from '../syntax/parse'
import { childrenOf, type FunctionNode, isFunction, walk } from '../syntax/tree'
import { type Variables, variablesOf } from '../syntax/variables'
import { emitAssignment, emitDeclarator, emitUpdate } from './assignments'
import { emitCall, emitChain, spineOf } from './calls'
import { emitRead, emitRedirected } from './references'
import { hooks, type Rewriter } from './rewriter'
import { emitReturn, emitReturned, emitStatement } from './statements'
import type { Writer } from './writer'

const self = '__chestSelf'
const endedBySemicolon = new Set([
  'ExpressionStatement',
  'VariableDeclaration',
  'ReturnStatement',
  'ThrowStatement',
])

/** Copies a function, and rewrites only the nodes that have links. */
export class FunctionRewriter implements Rewriter {
  readonly text: string
  readonly preparedCalls = new Map<AnyNode, string>()
  readonly #root: FunctionNode
  readonly #variables: Variables
  readonly #parents = new Map<AnyNode, AnyNode | undefined>()
  readonly #sites = {
    statement: new Map<AnyNode, SitePlan>(),
    return: new Map<AnyNode, SitePlan>(),
    expression: new Map<AnyNode, SitePlan>(),
  }
  readonly #redirected: Set<AnyNode>
  readonly #calls: Set<AnyNode>
  readonly #held = new Map<AnyNode, string>()
  /** Nodes that cannot be copied as they stand. */
  readonly #changed = new Set<AnyNode>()
  #temporaries: string[] = []
  #count = 0

  constructor(
    found: FoundFunction,
    { nodes, privateUses }: FunctionNodes,
    plan: Plan,
    readonly out: Writer,
  ) {
    this.text = found.script.lines.text
    this.#root = found.node
    this.#variables = variablesOf(found.node)
    walk(found.node, (node, parent) => this.#parents.set(node, parent))
    for (const site of plan.sites) {
      const node = nodes[site.node]
      if (!node || node.kind === 'method') throw new RangeError(`The function has no inner node ${site.node}`)
      this.#sites[node.kind === 'statement' || node.kind === 'return' ? node.kind : 'expression'].set(
        node.syntax,
        site,
      )
      this.#change(node.syntax)
    }
    this.#calls = new Set(nodes.flatMap(({ kind, syntax }) => (kind === 'call' ? syntax : [])))
    this.#redirected = new Set(privateUses.filter((use) => plan.privateNames.includes(nameOf(use) as string)))
    for (const use of this.#redirected) this.#change(use)
  }

  #change(node: AnyNode | undefined): void {
    for (; node && !this.#changed.has(node); node = this.parentOf(node)) this.#changed.add(node)
  }

  parentOf(node: AnyNode): AnyNode | undefined {
    return this.#parents.get(node)
  }

  siteOf(node: AnyNode): SitePlan | undefined {
    return this.#sites.expression.get(node)
  }

  isRedirected(member: MemberExpression): boolean {
    return this.#redirected.has(member)
  }

  temporary(): string {
    const name = `__chest${this.#count++}`
    this.#temporaries.push(name)
    return name
  }

  hold(node: AnyNode, variable: string): void {
    this.#held.set(node, variable)
    this.#change(node)
  }

  hitOn(site: SitePlan, node: AnyNode): string {
    const outer = this.#variables.free.filter((name) => !(name in globalThis))
    const names = site.variables ? [...new Set([...this.#variables.declaredAt(node.start), ...outer])] : []
    const cases = [
      `case void 0:return ${JSON.stringify(names)}`,
      ...names.map((name) => `case ${JSON.stringify(name)}:return ${name}`),
      ...Object.entries(site.expressions).map(([key, code]) => `case ${JSON.stringify(key)}:return(${code})`),
    ]
    const scope =
      site.variables || cases.length > 1 ? `,__chestKey=>{switch(__chestKey){${cases.join(';')}}}` : ''
    const owner = this.#hasOtherThis(node) ? self : 'this'
    return `${hooks.sites}[${site.node}].hit(this,${owner}${scope})`
  }

  /** Whether a node is in a nested function with a `this` of its own. */
  #hasOtherThis(node: AnyNode): boolean {
    for (let outer = this.parentOf(node); outer && outer !== this.#root; outer = this.parentOf(outer))
      if (isFunction(outer) && outer.type !== 'ArrowFunctionExpression')
        return this.#root.type !== 'ArrowFunctionExpression'
    return false
  }

  #keepsThis(): boolean {
    return Object.values(this.#sites).some((sites) =>
      [...sites.keys()].some((node) => this.#hasOtherThis(node)),
    )
  }

  emitValue(node: AnyNode): void {
    this.out.write('(')
    this.emit(node)
    this.out.write(')')
  }

  emit(node: AnyNode): void {
    const held = this.#held.get(node)
    const statement = this.#sites.statement.get(node)
    if (held) this.out.write(held)
    else if (!this.#changed.has(node)) this.out.copy(node.start, node.end)
    else if (statement) emitStatement(this, node, statement, () => this.#emitChanged(node))
    else this.#emitChanged(node)
  }

  /** Also a call whose callee changes, since V8 would quote our code in "… is not a function". */
  #isTakenApart(node: AnyNode): boolean {
    if (this.siteOf(node) || this.#redirected.has(node) || this.preparedCalls.has(node)) return true
    return 'callee' in node && this.#calls.has(node) && this.#changed.has(node.callee)
  }

  #emitChanged(node: AnyNode): void {
    const site = this.siteOf(node)
    const returned = this.#sites.return.get(node)
    if (isFunction(node)) this.emitFunction(node, node.start)
    else if (node.type === 'ReturnStatement' && returned) emitReturn(this, node, returned)
    else if (node.type === 'VariableDeclarator' && site) emitDeclarator(this, node, site)
    else if ((node.type === 'CallExpression' || node.type === 'NewExpression') && this.#isTakenApart(node))
      emitCall(this, node)
    else if (site) this.#emitExpression(node, site)
    else if (node.type === 'MemberExpression' && this.isRedirected(node)) emitRedirected(this, node)
    else if (node.type === 'ChainExpression' && spineOf(node).some((step) => this.#isTakenApart(step)))
      emitChain(this, node)
    else this.#emitAround(node)
  }

  #emitExpression(node: AnyNode, site: SitePlan): void {
    const hit = this.temporary()
    this.out.writeAt(node.start, `(${hit}=${this.hitOn(site, node)},`)
    if (node.type === 'AssignmentExpression') emitAssignment(this, node, hit)
    else if (node.type === 'UpdateExpression') emitUpdate(this, node, hit)
    else emitRead(this, node, hit)
    this.out.write(')')
  }

  /** Keeps a node's own text, around its rewritten children. */
  #emitAround(node: AnyNode): void {
    // A statement that starts with a parenthesis would continue the line before it.
    if (node.type === 'ExpressionStatement' && node.directive === undefined)
      this.out.writeAt(node.start, '0,')
    if (node.type === 'Property' && node.shorthand && node.value.type === 'Identifier')
      this.out.writeAt(node.start, `[${JSON.stringify(node.value.name)}]:`)
    this.#emitBetween(node.start, node.end, childrenOf(node))
    const parent = this.parentOf(node)
    const inHead = parent?.type.startsWith('For') && 'body' in parent && parent.body !== node
    if (endedBySemicolon.has(node.type) && !inHead && this.text[node.end - 1] !== ';') this.out.write(';')
  }

  #emitBetween(start: number, end: number, children: readonly AnyNode[]): void {
    let offset = start
    for (const child of children) {
      if (!this.#changed.has(child)) continue
      this.out.copy(offset, child.start)
      this.emit(child)
      offset = child.end
    }
    this.out.copy(offset, end)
  }

  /** Writes a function from an offset in its head to its end. */
  emitFunction(node: FunctionNode, from: number): void {
    const { out } = this
    const { body } = node
    const outer = this.#temporaries
    this.#temporaries = []
    if (body.type === 'BlockStatement') {
      const directives = body.body.filter(
        (first) => first.type === 'ExpressionStatement' && first.directive !== undefined,
      )
      const start = directives.at(-1)?.end ?? body.start + 1
      out.copy(from, start)
      // A directive may lack its semicolon.
      if (directives.length > 0) out.write(';')
      if (node === this.#root && this.#keepsThis()) out.write(`var ${self}=this;`)
      this.#emitBetween(start, body.end - 1, body.body)
    } else {
      const returned = this.#sites.return.get(body)
      out.copy(from, this.#arrowEnd(node))
      out.write('{return(')
      out.writeAt(body.start, '')
      if (returned) emitReturned(this, body, returned, () => this.emitValue(body))
      else this.emit(body)
      out.write(')')
    }
    if (this.#temporaries.length > 0) out.write(`;var ${this.#temporaries.join()}`)
    out.writeAt(node.end - 1, '}')
    this.#temporaries = outer
  }

  #arrowEnd(node: FunctionNode): number {
    const start = node.params.at(-1)?.end ?? node.start
    const tokens = [...tokenizer(this.text.slice(start, node.body.start), lenient)]
    return start + (tokens.find((token) => token.type === tokTypes.arrow)?.end as number)
  }
}
