import { isUtf8 } from "node:buffer";

/** `latin1` stands for any bytes that are not Unicode: it reads each byte as one character, and so loses none. */
export type Encoding = "utf8" | "utf16le" | "utf16be" | "latin1";

export interface DecodedText {
  /** Without the byte order mark. */
  readonly text: string;
  readonly encoding: Encoding;
  readonly hasBom: boolean;
}

export function decode(bytes: Buffer): DecodedText {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) {
    return { text: bytes.toString("utf16le", 2), encoding: "utf16le", hasBom: true };
  }
  if (bytes[0] === 0xfe && bytes[1] === 0xff) {
    const swapped = Buffer.from(bytes.subarray(2, bytes.length - (bytes.length % 2))).swap16();
    return { text: swapped.toString("utf16le"), encoding: "utf16be", hasBom: true };
  }
  const hasBom = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  const encoding = isUtf8(bytes) ? "utf8" : "latin1";
  return { text: bytes.toString(encoding, hasBom ? 3 : 0), encoding, hasBom };
}
