// The library counts a text in the bytes of UTF-8, and the editor in the units of UTF-16.

export class Offsets {
  /** For each position in the editor, the bytes before it. ASCII needs no table. */
  private readonly bytesBefore: Uint32Array | null = null;

  constructor(private readonly text: string) {
    if (!/\P{ASCII}/u.test(text)) return;
    this.bytesBefore = new Uint32Array(text.length + 1);
    let [position, bytes] = [0, 0];
    for (const character of text) {
      const code = character.codePointAt(0) ?? 0;
      bytes += code < 0x80 ? 1 : code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
      // The middle of a surrogate pair counts as its start.
      this.bytesBefore[position + 1] = this.bytesBefore[position];
      position += character.length;
      this.bytesBefore[position] = bytes;
    }
  }

  toBytes(position: number): number {
    return this.bytesBefore?.[position] ?? position;
  }

  toPosition(bytes: number): number {
    let [low, high] = [0, this.text.length];
    if (!this.bytesBefore) return Math.min(bytes, high);
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.bytesBefore[middle] < bytes) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
