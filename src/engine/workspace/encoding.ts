import { isAscii, isUtf8 } from "node:buffer";

export type Encoding = "utf-8" | "utf-16le" | "utf-16be";

export interface DecodedText {
  /** Without the byte order mark. */
  readonly text: string;
  readonly encoding: Encoding;
  readonly hasBom: boolean;
  /** The file's bytes, if some are not UTF-8. The text has U+FFFD for those, as it has for the compiler. */
  readonly lossyBytes: Buffer | undefined;
}

const marks: readonly (readonly [Encoding, readonly number[]])[] = [
  ["utf-8", [0xef, 0xbb, 0xbf]],
  ["utf-16le", [0xff, 0xfe]],
  ["utf-16be", [0xfe, 0xff]],
];

/** A file is what its byte order mark says, and UTF-8 if it has none. The result does not hold on to `bytes`. */
export function decode(bytes: Buffer): DecodedText {
  if (isAscii(bytes))
    return { text: bytes.toString("latin1"), encoding: "utf-8", hasBom: false, lossyBytes: undefined };
  const [encoding = "utf-8", mark] = marks.find(([, start]) => start.every((byte, at) => bytes[at] === byte)) ?? [];
  return {
    text: new TextDecoder(encoding).decode(bytes),
    encoding,
    hasBom: mark !== undefined,
    lossyBytes: encoding === "utf-8" && !isUtf8(bytes) ? Buffer.from(bytes) : undefined,
  };
}
