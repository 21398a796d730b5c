type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'altKey' | 'shiftKey'>

/** Whether a press is a key such as `Mod+Shift+P`, `F5` or `Delete`. `Mod` is Cmd on macOS and Ctrl elsewhere. */
export function isKey(press: KeyPress, key: string, mac: boolean): boolean {
  const parts = key.split('+')
  const has = (modifier: string) => parts.includes(modifier)
  // Other scripts, Option and Shift change the letter, and leave the place on the keyboard to go by.
  const byPlace = /^[a-z0-9]$/i.test(press.key) ? undefined : /^(?:Key|Digit)(.)$/.exec(press.code)?.[1]
  const pressed = press.key === ' ' ? 'Space' : (byPlace ?? press.key)
  return (
    pressed.toLowerCase() === parts.at(-1)?.toLowerCase() &&
    press.ctrlKey === (has('Ctrl') || (has('Mod') && !mac)) &&
    press.metaKey === (has('Mod') && mac) &&
    press.altKey === has('Alt') &&
    press.shiftKey === has('Shift')
  )
}

/** Whether a text field needs this key for its own editing. */
export function editsText(key: string): boolean {
  const hasModifier = /(Mod|Ctrl|Alt)\+/.test(key)
  if (!hasModifier) return !/(^|\+)F\d+$/.test(key)
  return /^Mod\+([ACVXY]|(Shift\+)?(Z|Backspace|Delete|Home|End|Arrow\w+))$/.test(key)
}

const macSigns: Record<string, string> = { Mod: '⌘', Ctrl: '⌃', Alt: '⌥', Shift: '⇧', Enter: '↩' }

export function keyLabel(key: string, mac: boolean): string {
  const parts = key.replace('Arrow', '').split('+')
  return mac ? parts.map((part) => macSigns[part] ?? part).join('') : parts.join('+').replace('Mod', 'Ctrl')
}

/** In Electron's spelling. */
export function acceleratorOf(key: string): string {
  return key.replace('Mod', 'CmdOrCtrl').replace('Arrow', '')
}
