import fs from 'node:fs';

export interface DecodedText {
  /** With its byte-order mark, which ESLint keeps through a fix. */
  readonly text: string;
  readonly encode: (text: string) => Buffer;
}

/** Decodes as `tsc` does: UTF-16 after a byte-order mark, and otherwise UTF-8. */
export function decode(bytes: Buffer): DecodedText {
  const mark = bytes.subarray(0, 2).toString('hex');
  if (mark !== 'fffe' && mark !== 'feff') return { text: bytes.toString(), encode: (text) => Buffer.from(text) };
  const inOrder = (units: Buffer): Buffer => (mark === 'feff' ? units.swap16() : units);
  return {
    text: inOrder(Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)))).toString('utf16le'),
    encode: (text) => inOrder(Buffer.from(text, 'utf16le')),
  };
}

export function readText(fileName: string): DecodedText {
  return decode(fs.readFileSync(fileName));
}
