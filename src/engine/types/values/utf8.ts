const encoder = new TextEncoder();
// A mark inside a value is data; only a file's first bytes are a byte-order mark.
const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

/** Below this length, building ASCII by hand beats the cost of calling a native codec. */
const SHORT = 16;

export function decodeText(bytes: Uint8Array, start = 0, end = bytes.length): string {
  if (end - start < SHORT) {
    let text = '';
    let at = start;
    while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at === end) return text;
  }
  return decoder.decode(bytes.subarray(start, end));
}

export function encodeText(text: string): Uint8Array {
  return encoder.encode(text);
}

/** Returns the number of bytes written. `target` needs room for three bytes a UTF-16 unit. */
export function encodeTextInto(text: string, target: Uint8Array): number {
  if (text.length < SHORT) {
    let at = 0;
    while (at < text.length && text.charCodeAt(at) < 0x80) target[at] = text.charCodeAt(at++);
    if (at === text.length) return at;
  }
  return encoder.encodeInto(text, target).written;
}

/** One character for each byte. `TextDecoder` would give Windows-1252 under this name. */
export function decodeLatin1(bytes: Uint8Array): string {
  let text = '';
  for (const byte of bytes) text += String.fromCharCode(byte);
  return text;
}

export function encodeLatin1(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  return bytes;
}
