import { asBoolean } from '@trunkline/runtime';
import {
  isObject,
  type Json,
  parseExactJson,
  parseXml,
  readJson,
  readXml,
  type XmlElement,
} from '@trunkline/yang';
import { invalid } from '../errors';
import { type Content, isXml } from '../http/content';

export interface ReportData {
  /** Its outermost members. */
  names: string[];
  read: Content;
}

/** An entry of a delta report as it was sent. */
export interface ReportEntry {
  action: unknown;
  xpath: unknown;
  self: boolean | undefined;
  source: ReportData | undefined;
  target: ReportData | undefined;
}

export function readReport(text: string): ReportEntry[] {
  if (isXml(text)) {
    const tops = parseXml(text);
    return tops.flatMap((top) => (top.name === 'deltaReports' ? top.children : [top])).map(fromXml);
  }
  const entries = parseExactJson(text);
  if (!Array.isArray(entries)) throw invalid('A delta report must be a JSON array');
  return entries.map(fromJson);
}

function fromJson(entry: Json): ReportEntry {
  const fields = isObject(entry) ? entry : {};
  const data = (side: string): ReportData | undefined => {
    const content = fields[`${side}Data`] ?? fields[`${side}-data`];
    if (content === undefined || content === null) return undefined;
    return {
      names: isObject(content) ? Object.keys(content) : [],
      read: (parent) => readJson(parent, content),
    };
  };
  const { action, xpath, self } = fields;
  return { action, xpath, self: asBoolean(self), source: data('source'), target: data('target') };
}

function fromXml({ children }: XmlElement): ReportEntry {
  const field = (...names: string[]): XmlElement | undefined =>
    children.find(({ name }) => names.includes(name));
  const data = (side: string): ReportData | undefined => {
    const elements = field(`${side}Data`, `${side}-data`)?.children;
    return (
      elements && { names: elements.map(({ name }) => name), read: (parent) => readXml(parent, elements) }
    );
  };
  const [action, xpath, self] = ['action', 'xpath', 'self'].map((name) => field(name)?.text.trim());
  return { action, xpath, self: asBoolean(self), source: data('source'), target: data('target') };
}
