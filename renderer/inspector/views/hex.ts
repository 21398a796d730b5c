export const bytesPerLine = 16

export function decodeBase64(base64: string): Uint8Array<ArrayBuffer> {
  return Uint8Array.from(atob(base64), (character) => character.charCodeAt(0))
}

export function hexLine(offset: number, bytes: Uint8Array): { offset: string; hex: string; text: string } {
  const pairs = Array.from(bytes, (byte, at) => byte.toString(16).padStart(2, '0') + (at === 7 ? ' ' : ''))
  return {
    offset: offset.toString(16).padStart(8, '0'),
    hex: pairs.join(' ').padEnd(bytesPerLine * 3),
    text: Array.from(bytes, (byte) => (byte >= 0x20 && byte < 0x7f ? String.fromCharCode(byte) : '·')).join(
      '',
    ),
  }
}
