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
