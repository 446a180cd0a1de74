import sax from 'sax';
import { messageOf, UnreadableInput } from '../errors';

export interface XmlElement {
  /** Without its namespace prefix. */
  name: string;
  attributes: Record<string, string>;
  children: XmlElement[];
  text: string;
}

const MAX_NESTING = 64;

/** Parses a document into its root element. Entities other than XML's own five are refused. */
export function parseXml(text: string): XmlElement {
  const document: XmlElement = { name: '', attributes: {}, children: [], text: '' };
  const open = [document];
  const current = (): XmlElement => open.at(-1) ?? document;
  const parser = sax.parser(true, { strictEntities: true });
  parser.onerror = (error) => {
    throw error;
  };
  parser.onopentag = ({ name, attributes }) => {
    if (open.length > MAX_NESTING) throw new Error(`It is nested deeper than ${MAX_NESTING} levels`);
    const element = {
      name: name.slice(name.indexOf(':') + 1),
      attributes,
      children: [],
      text: '',
    };
    current().children.push(element);
    open.push(element);
  };
  parser.onclosetag = () => void open.pop();
  parser.ontext = parser.oncdata = (part) => void (current().text += part);
  try {
    parser.write(text).close();
  } catch (error) {
    throw new UnreadableInput(
      `Not valid XML: ${messageOf(error).split('\n')[0] ?? ''} at line ${parser.line + 1}`,
    );
  }
  const [root, other] = document.children;
  if (!root || other) throw new UnreadableInput('Not valid XML: it needs exactly one root element');
  return root;
}

/** The elements at a path of names below this one. */
export const elementsAt = (element: XmlElement, ...path: string[]): XmlElement[] =>
  path.reduce(
    (level, name) => level.flatMap(({ children }) => children.filter((child) => child.name === name)),
    [element],
  );

/** For text and for attribute values in double quotes. What XML cannot hold becomes U+FFFD. */
export const escapeXml = (text: string): string =>
  text
    .replace(/[^\t\n\r -\uFFFD\u{10000}-\u{10FFFF}]/gu, '\uFFFD')
    .replace(/[&<>"\r]/g, (character) => `&#${character.charCodeAt(0)};`);
