import { format, getFormatDateInfo, isDateFormat, isValidFormat } from 'numfmt';
import { Parser } from 'saxen';
import { loadedExtras } from './extras.ts';

/** Names come without their namespace prefix. */
export interface XmlVisitor {
  open(name: string, attribute: (name: string) => string | undefined): void;
  text?(text: string): void;
  close?(name: string): void;
}

const localName = (name: string): string => name.slice(name.indexOf(':') + 1);

/** The parser cuts a character reference to 16 bits, which would spoil an emoji. */
function withWideCharacters(text: string): string {
  if (!text.includes('&#')) return text;
  return text.replace(/&#(x[\da-f]{5,6}|\d{5,7});/gi, (reference, digits: string) => {
    const point = Number(`0${digits}`);
    return point > 0xffff ? String.fromCodePoint(point) : reference;
  });
}

function walkXml(xml: string, visitor: XmlVisitor): void {
  const parser = new Parser();
  parser.on('openTag', (tag, attributes, decode) =>
    visitor.open(localName(tag), (name) => {
      const all = attributes();
      // Only the id of a relationship has a prefix, which each writer chooses.
      const key = name === 'id' ? Object.keys(all).find((key) => localName(key) === name) : name;
      const value = key && all[key];
      return value && decode(withWideCharacters(value));
    }),
  );
  parser.on('text', (text, decode) => visitor.text?.(decode(withWideCharacters(text))));
  parser.on('cdata', (text) => visitor.text?.(text));
  parser.on('closeTag', (tag) => visitor.close?.(localName(tag)));
  parser.parse(xml.replaceAll('\r\n', '\n'));
}

export const library = { walkXml, format, getFormatDateInfo, isDateFormat, isValidFormat };

loadedExtras().excel = library;
