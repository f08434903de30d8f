/** `String.fromCharCode` takes its characters as arguments, and their number is limited. */
const MAX_ARGUMENTS = 8192;

/** Bytes as text, a character for each. Unlike any decoding, this loses nothing. */
export function latin1(bytes: Uint8Array, start = 0, end = bytes.length): string {
  let text = '';
  for (let from = start; from < end; from += MAX_ARGUMENTS)
    text += Reflect.apply(String.fromCharCode, undefined, bytes.subarray(from, Math.min(end, from + MAX_ARGUMENTS)));
  return text;
}

/** The inverse of `latin1`. */
export function latin1Bytes(text: string): Uint8Array {
  const bytes = new Uint8Array(text.length);
  for (let i = 0; i < text.length; i++) bytes[i] = text.charCodeAt(i);
  return bytes;
}

export function utf8Bytes(text: string): Uint8Array {
  return new TextEncoder().encode(text);
}
