// Unpacks the module while it arrives. It reads the .lzma format with lc = 4, lp = 0, pb = 0 and a stated size.

/* exported LzmaReader */

class LzmaReader {
  static #HEADER = 13;
  static #PARAMETERS = 4;
  /** No symbol takes more bytes than this. */
  static #LONGEST_SYMBOL = 32;

  /** @type {Uint8Array<ArrayBuffer> | undefined} */
  output;
  #written = 0;
  #input = new Uint8Array();
  #read = 0;
  /** The range and the code, both unsigned. As fields of their own, each new value would be allocated. */
  #coder = Int32Array.of(-1, 0);
  #state = 0;
  /** The last four distances, less one. */
  #distances = new Int32Array(4);

  /** The chance of a 0 in each context, out of 2048. The offsets below divide it up. */
  #chances = new Uint16Array(2048 + 16 * 0x300).fill(1024);
  static #IS_MATCH = 0;
  static #IS_REPEAT = 12;
  static #IS_NOT_FIRST = 24;
  static #IS_NOT_SECOND = 36;
  static #IS_FOURTH = 48;
  static #IS_LONG = 60;
  static #ALIGN = 72;
  static #NEAR = 96;
  static #SLOTS = 256;
  static #LENGTHS = 512;
  static #REPEAT_LENGTHS = 1024;
  static #LITERALS = 2048;

  /**
   * Takes the next bytes, or none at the end.
   * @param {Uint8Array} [bytes]
   */
  take(bytes) {
    const rest = this.#input.subarray(this.#read);
    this.#input = new Uint8Array(rest.length + (bytes?.length ?? 0));
    this.#input.set(rest);
    this.#input.set(bytes ?? [], rest.length);
    this.#read = 0;
    const last = this.#input.length - (bytes ? LzmaReader.#LONGEST_SYMBOL : 0);
    if (!this.output && last >= LzmaReader.#HEADER + 5) this.#begin();
    const output = this.output;
    while (output && this.#written < output.length && this.#read <= last) this.#symbol(output);
    if (!bytes && this.#written !== output?.length) throw new Error("the module is cut short");
  }

  #begin() {
    const header = new DataView(this.#input.buffer);
    if (header.getUint8(0) !== LzmaReader.#PARAMETERS) throw new Error("this is not the module");
    this.output = new Uint8Array(header.getUint32(5, true));
    this.#coder[1] = header.getInt32(LzmaReader.#HEADER + 1);
    this.#read = LzmaReader.#HEADER + 5;
  }

  /** @param {Uint8Array} output */
  #symbol(output) {
    const state = this.#state;
    const distances = this.#distances;
    if (!this.#bit(LzmaReader.#IS_MATCH + state)) return this.#literal(output);
    let length = 1;
    if (!this.#bit(LzmaReader.#IS_REPEAT + state)) {
      length = this.#length(LzmaReader.#LENGTHS);
      this.#use(3, this.#distance(length));
      this.#state = state < 7 ? 7 : 10;
    } else {
      let turn = this.#bit(LzmaReader.#IS_NOT_FIRST + state);
      if (turn && this.#bit(LzmaReader.#IS_NOT_SECOND + state)) turn = 2 + this.#bit(LzmaReader.#IS_FOURTH + state);
      const isLong = turn || this.#bit(LzmaReader.#IS_LONG + state);
      if (isLong) length = this.#length(LzmaReader.#REPEAT_LENGTHS);
      this.#use(turn, distances[turn]);
      this.#state = state >= 7 ? 11 : isLong ? 8 : 9;
    }
    const back = distances[0] + 1;
    let at = this.#written;
    for (const end = at + length; at < end; at++) output[at] = output[at - back];
    this.#written = at;
  }

  /**
   * Makes a distance the latest, in place of the one at `turn`.
   * @param {number} turn
   * @param {number} distance
   */
  #use(turn, distance) {
    for (let at = turn; at > 0; at--) this.#distances[at] = this.#distances[at - 1];
    this.#distances[0] = distance;
  }

  /** @param {Uint8Array} output */
  #literal(output) {
    const at = this.#written++;
    const state = this.#state;
    const base = LzmaReader.#LITERALS + 0x300 * (at && output[at - 1] >> 4);
    let symbol = 1;
    // After a match, the byte that would have continued it is a context for as long as the two agree.
    for (let other = state < 7 ? -1 : output[at - this.#distances[0] - 1]; other >= 0 && symbol < 0x100; ) {
      const expected = (other >> 7) & 1;
      const bit = this.#bit(base + ((1 + expected) << 8) + symbol);
      symbol = (symbol << 1) | bit;
      other = bit === expected ? other << 1 : -1;
    }
    while (symbol < 0x100) symbol = (symbol << 1) | this.#bit(base + symbol);
    output[at] = symbol;
    this.#state = state < 4 ? 0 : state < 10 ? state - 3 : state - 6;
  }

  /**
   * @param {number} base
   * @returns {number}
   */
  #length(base) {
    if (!this.#bit(base)) return 2 + this.#tree(base + 8, 3);
    return this.#bit(base + 1) ? 18 + this.#tree(base + 24, 8) : 10 + this.#tree(base + 16, 3);
  }

  /**
   * @param {number} length
   * @returns {number}
   */
  #distance(length) {
    const slot = this.#tree(LzmaReader.#SLOTS + 64 * Math.min(length - 2, 3), 6);
    if (slot < 4) return slot;
    const bits = (slot >> 1) - 1;
    const least = (2 | (slot & 1)) << bits;
    if (slot < 14) return least + this.#reversedTree(LzmaReader.#NEAR + least - slot, bits);
    let middle = 0;
    for (let left = bits - 4; left > 0; left--) middle = (middle << 1) | this.#evenBit();
    return least + (middle << 4) + this.#reversedTree(LzmaReader.#ALIGN, 4);
  }

  /**
   * @param {number} base
   * @param {number} bits
   * @returns {number}
   */
  #tree(base, bits) {
    let node = 1;
    for (let left = bits; left > 0; left--) node = (node << 1) | this.#bit(base + node);
    return node - (1 << bits);
  }

  /**
   * @param {number} base
   * @param {number} bits
   * @returns {number}
   */
  #reversedTree(base, bits) {
    const forward = this.#tree(base, bits);
    let value = 0;
    for (let place = 0; place < bits; place++) value = (value << 1) | ((forward >> place) & 1);
    return value;
  }

  /**
   * @param {number} context
   * @returns {number}
   */
  #bit(context) {
    const coder = this.#coder;
    const chance = this.#chances[context];
    const bound = Math.imul(coder[0] >>> 11, chance);
    const bit = coder[1] >>> 0 < bound >>> 0 ? 0 : 1;
    if (bit) {
      coder[0] -= bound;
      coder[1] -= bound;
      this.#chances[context] = chance - (chance >> 5);
    } else {
      coder[0] = bound;
      this.#chances[context] = chance + ((2048 - chance) >> 5);
    }
    if (!(coder[0] >>> 24)) this.#refill();
    return bit;
  }

  /** @returns {number} */
  #evenBit() {
    const coder = this.#coder;
    coder[0] >>>= 1;
    const bit = coder[1] >>> 0 < coder[0] ? 0 : 1;
    coder[1] -= bit * coder[0];
    if (!(coder[0] >>> 24)) this.#refill();
    return bit;
  }

  #refill() {
    this.#coder[0] <<= 8;
    this.#coder[1] = (this.#coder[1] << 8) | this.#input[this.#read++];
  }
}
