/** Few enough to pass as arguments. */
const BLOCK_UNITS = 4096;

/** Makes a string of code units. Appending each to a string would cost 32 bytes of heap apiece. */
export class UnitJoiner {
  #text = '';
  #units: number[] = [];

  add(unit: number): void {
    if (this.#units.push(unit) < BLOCK_UNITS) return;
    this.#text = this.toString();
    this.#units = [];
  }

  toString(): string {
    return this.#text + String.fromCharCode(...this.#units);
  }
}
