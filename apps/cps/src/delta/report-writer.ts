import { escapeXml } from '@trunkline/yang';
import { ElementWriter, ObjectWriter, writeNodes } from '../reading/node-writers';
import type { Difference } from './comparison';

const PIECE_CHARACTERS = 64_000;

function asJson({ action, xpath, self, source, target }: Difference): string {
  const data = (name: string, nodes: Difference['source']): string =>
    nodes ? `,"${name}":${writeNodes(new ObjectWriter('bare'), nodes)}` : '';
  const head = `"action":"${action}","xpath":${JSON.stringify(xpath)}${self ? ',"self":true' : ''}`;
  return `{${head}${data('sourceData', source)}${data('targetData', target)}}`;
}

function asXml({ action, xpath, self, source, target }: Difference): string {
  const data = (name: string, nodes: Difference['source']): string =>
    nodes ? `<${name}>${writeNodes(new ElementWriter(), nodes)}</${name}>` : '';
  const head = `<action>${action}</action><xpath>${escapeXml(xpath)}</xpath>${self ? '<self>true</self>' : ''}`;
  return `<deltaReport>${head}${data('sourceData', source)}${data('targetData', target)}</deltaReport>`;
}

export function* writeReport(differences: Iterable<Difference>, xml: boolean): Generator<string> {
  let text = xml ? '<deltaReports>' : '[';
  let separator = '';
  for (const difference of differences) {
    text += xml ? asXml(difference) : separator + asJson(difference);
    separator = ',';
    if (text.length < PIECE_CHARACTERS) continue;
    yield text;
    text = '';
  }
  yield text + (xml ? '</deltaReports>' : ']');
}
