import { ByteBuf } from '@x/bytebuf';
import { expect, it } from 'vitest';

it("leaves a subclass's own helpers out of its reads and writes", () => {
  class Packet extends ByteBuf {
    find = (tag: number) => this.indexOf(tag);
    ahead = (count: number) => this.getUint8(this.readerIndex + count);
    setInteger = (index: number, value: number) => this.setUint16(index, value);
  }
  const packet = new Packet().writeString('abcd').setInteger(0, 0x4142);
  expect([packet.find(0x63), packet.ahead(1), packet.readCodePoint()]).toEqual([2, 0x42, 0x41]);
});
