import {
  asList,
  asText,
  checkStorable,
  charsetOf,
  decodeText,
  escapeXml,
  isRecord,
  parseJson,
  parseXml,
  type XmlElement,
} from '@trunkline/runtime';

/** A&AI takes JSON or XML. The first character tells which, since clients often mislabel a body. */
export function readJsonOrXml(bytes: unknown, contentType = ''): unknown {
  if (!Buffer.isBuffer(bytes)) return undefined;
  const text = decodeText(bytes, charsetOf(contentType)).trimStart();
  if (text === '') return undefined;
  if (!text.startsWith('<')) return parseJson(text);
  const body = valueOf(parseXml(text)) || {};
  checkStorable(body);
  return body;
}

/** The JSON form of an element. A lone child stays a lone value, which every reader takes for a list of one. */
function valueOf({ children, text, attributes }: XmlElement): unknown {
  if (attributes['xsi:nil'] === 'true') return null;
  if (children.length === 0) return text.trim() === '' ? '' : text;
  return Object.fromEntries(
    [...Map.groupBy(children, ({ name }) => name)].map(([name, group]) => {
      const values = group.map(valueOf);
      return [name, values.length === 1 ? values[0] : values];
    }),
  );
}

/** Browsers name XML too, after HTML, and are better served with JSON. */
export const wantsXml = (accept = ''): boolean =>
  /\b(application|text)\/xml\b/i.test(accept) && !/json|html/i.test(accept);

export const toXml = (root: string, body: unknown, version: string): string =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<${root} xmlns="http://org.onap.aai.inventory/${version}">${contentOf(body)}</${root}>`;

function contentOf(value: unknown): string {
  if (!isRecord(value)) return escapeXml(asText(value) ?? '');
  return Object.entries(value)
    .flatMap(([name, items]) => {
      // Properties outside the schema are stored under any name, and not every name is one in XML.
      const tag = name.replace(/[^\w.-]/g, '_').replace(/^(?![A-Za-z_])/, '_');
      return asList(items).map((item) => `<${tag}>${contentOf(item)}</${tag}>`);
    })
    .join('');
}
