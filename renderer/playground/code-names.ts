import { rootPath, type ValuePath } from '../values/shown-value'

export function declaredName(code: string): string | undefined {
  return /^\s*(?:const|let|var|class|(?:async\s+)?function)\s+([\p{ID_Continue}$]+)/u.exec(code)?.[1]
}

/** The name to offer for a result: `order.customer` and `….at('customer')` are both `customer`. */
export function nameOfCode(code: string): string {
  const end = code.slice(-200).replace(/[\s;]+$/, '')
  const key = /\.(?:at|get)\((['"])([^'"\\]+)\1\)$/.exec(end)?.[2]
  const read =
    /(?:^|\n)\s*(?:[\p{ID_Continue}$#[\]]+\??\.)*#?([\p{ID_Start}$_][\p{ID_Continue}$]*)(?:\[(\d+)\])?$/u.exec(
      end,
    )
  return key ?? read?.slice(1).filter(Boolean).join('_') ?? 'result'
}

/** Only code that is a plain read can stand as the way to a value. */
export function pathOfCode(code: string): ValuePath {
  const isPlainRead = /^[\p{ID_Continue}$#.?[\]]+$/u.test(code.trim())
  return rootPath(nameOfCode(code), isPlainRead ? code.trim() : undefined)
}
