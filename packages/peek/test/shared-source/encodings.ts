const utf16le = (text: string): Buffer => Buffer.from(text, 'utf16le');

function utf32le(text: string): Buffer {
  return Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)!).buffer);
}

function utf7(text: string): Buffer {
  const escape = (run: string): string =>
    run === '+' ? '+-' : `+${utf16le(run).swap16().toString('base64').replaceAll('=', '')}-`;
  return Buffer.from(text.replace(/\+|[^ -~\r\n]+/g, escape));
}

/** Each Unicode encoding, by its text type. All but plain UTF-8 start with a BOM. */
export const unicodeEncodings = {
  'utf-8': (text: string) => Buffer.from(text),
  'utf-8-bom': (text: string) => Buffer.from(`\ufeff${text}`),
  'utf-16le': (text: string) => utf16le(`\ufeff${text}`),
  'utf-16be': (text: string) => utf16le(`\ufeff${text}`).swap16(),
  'utf-32le': (text: string) => utf32le(`\ufeff${text}`),
  'utf-32be': (text: string) => utf32le(`\ufeff${text}`).swap32(),
  'utf-7': (text: string) => utf7(`\ufeff${text}`),
};

export const hex = (digits: string): Buffer => Buffer.from(digits.replaceAll(' ', ''), 'hex');
