const END_OF_MESSAGE = Buffer.from(']]>]]>');
const MAX_MESSAGE_BYTES = 64 * 2 ** 20;
/** A line feed, `#`, up to ten digits and a line feed. */
const MAX_HEADER_BYTES = 13;

/** RFC 6242: messages end in a marker until both sides have said hello with base 1.1, and are chunked from then on. */
export class Framing {
  isChunked = false;
  private unread: Buffer = Buffer.alloc(0);
  private parts: Buffer[] = [];
  private size = 0;
  private chunkLeft = 0;

  frame(message: string): string {
    return this.isChunked ? `\n#${Buffer.byteLength(message)}\n${message}\n##\n` : `${message}]]>]]>`;
  }

  push(bytes: Buffer): void {
    this.unread = this.unread.length === 0 ? bytes : Buffer.concat([this.unread, bytes]);
  }

  /** The next whole message, if it has arrived. Throws if the bytes cannot be one. */
  next(): string | undefined {
    if (!(this.isChunked ? this.readChunks() : this.readToMarker())) return undefined;
    const message = Buffer.concat(this.parts).toString();
    [this.parts, this.size] = [[], 0];
    return message;
  }

  private take(count: number, skipped = 0): void {
    if ((this.size += count) > MAX_MESSAGE_BYTES)
      throw new Error(`a message is longer than ${MAX_MESSAGE_BYTES} bytes`);
    this.parts.push(this.unread.subarray(0, count));
    this.unread = this.unread.subarray(count + skipped);
  }

  private readToMarker(): boolean {
    const at = this.unread.indexOf(END_OF_MESSAGE);
    if (at >= 0) this.take(at, END_OF_MESSAGE.length);
    else this.take(Math.max(0, this.unread.length - END_OF_MESSAGE.length + 1));
    return at >= 0;
  }

  private readChunks(): boolean {
    for (;;) {
      const count = Math.min(this.chunkLeft, this.unread.length);
      if (count > 0) this.take(count);
      if ((this.chunkLeft -= count) > 0) return false;
      // Some devices put a line break after their hello.
      const start = this.unread.toString('latin1', 0, MAX_HEADER_BYTES + 4);
      const [header, length] = /^\s*\n#(#|[1-9]\d{0,9})\n/.exec(start) ?? [];
      if (header === undefined) {
        if (/^\s*(#(#|\d*))?$/.test(start) && start.length <= MAX_HEADER_BYTES) return false;
        throw new Error(`a chunk begins with ${JSON.stringify(start)}`);
      }
      this.unread = this.unread.subarray(header.length);
      if (length === '#') return true;
      this.chunkLeft = Number(length);
    }
  }
}
