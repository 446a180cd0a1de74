import sax from 'sax';
import { DataError, tooMany } from '../errors';
import { MAX_NESTING } from './json-text';

export interface XmlElement {
  name: string;
  namespace: string;
  /** The namespaces in scope, by prefix. */
  prefixes: Partial<Record<string, string>>;
  attributes: { name: string; namespace: string; value: string }[];
  text: string;
  children: XmlElement[];
}

const MAX_ELEMENTS = 750_000;

/** Parses XML that may have several top elements. A document type is refused, so no entity is ever expanded. */
export function parseXml(text: string): XmlElement[] {
  const parser = sax.parser(true, { xmlns: true, strictEntities: true });
  const fail = (problem: string): never => {
    throw new DataError(`Line ${parser.line + 1}`, problem);
  };
  const tops: XmlElement[] = [];
  const open: XmlElement[] = [];
  parser.onerror = ({ message }) =>
    fail(
      /doctype/i.test(message)
        ? 'a document type declaration is not allowed'
        : `the XML is malformed: ${message.split('\n')[0] ?? ''}`,
    );
  let elements = 0;
  parser.onopentag = (tag) => {
    if (elements++ > MAX_ELEMENTS) throw tooMany('XML elements', MAX_ELEMENTS);
    if (open.length > MAX_NESTING / 2) fail(`the XML is nested deeper than ${MAX_NESTING / 2} levels`);
    const { local, uri, ns, attributes } = tag;
    const element: XmlElement = {
      name: local,
      namespace: uri,
      prefixes: ns,
      attributes: Object.values(attributes).map(({ local: name, uri: namespace, value }) => ({
        name,
        namespace,
        value,
      })),
      text: '',
      children: [],
    };
    (open.at(-1)?.children ?? tops).push(element);
    open.push(element);
  };
  parser.onclosetag = () => void open.pop();
  parser.ontext = parser.oncdata = (content) => {
    if (content.includes('\0') || !content.isWellFormed())
      fail('the XML holds a NUL or half a surrogate pair');
    const element = open.at(-1);
    if (element) element.text += content;
  };
  // The parser wants one root, so the text goes inside one.
  const content = text.replace(/\r\n?/g, '\n').replace(/^(\s*)<\?xml\s[^>]*>/, '$1');
  parser.write(`<_>${content}`);
  if (open.length > 1) fail(`the element ${open.at(-1)?.name ?? ''} is never closed`);
  parser.write('</_>').close();
  if (tops[0]?.text.trim()) fail('there is text outside the elements');
  return tops[0]?.children ?? [];
}

const ESCAPES: Partial<Record<string, string>> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  '\r': '&#13;',
};

/** Characters that XML cannot hold at all become the replacement character. */
export const escapeXml = (text: string): string =>
  text.replace(/[&<>"]|[^\t\n\x20-\uFFFD]/g, (character) => ESCAPES[character] ?? '\uFFFD');
