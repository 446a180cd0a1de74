import { aaiUri, relatedUris, type RestClient } from '@trunkline/clients';
import type { AaiNode } from '@trunkline/contracts';
import { asList, asRecord, asText } from '@trunkline/runtime';

/** What is shown beneath each type, and the field that names it. */
const TYPES: Record<string, { name: string; related: string[] }> = {
  'service-instance': { name: 'service-instance-name', related: ['l3-network', 'generic-vnf'] },
  'l3-network': { name: 'network-name', related: [] },
  'generic-vnf': { name: 'vnf-name', related: [] },
  'vf-module': { name: 'vf-module-name', related: ['volume-group', 'vserver'] },
  'volume-group': { name: 'volume-group-name', related: [] },
  vserver: { name: 'vserver-name', related: [] },
};

/** A service and its parts as indented lines, as A&AI has them. Empty if the service is not there. */
export async function inventoryOf(remote: RestClient, serviceId: string): Promise<string[]> {
  const read = async (uri: string, type: string, depth: number): Promise<string[]> => {
    const node = await remote.find<AaiNode>(`/aai/latest${uri}?depth=1`);
    return node ? describe(node, type, depth) : [];
  };
  const describe = async (node: AaiNode, type: string, depth: number): Promise<string[]> => {
    const { name = '', related = [] } = TYPES[type] ?? {};
    const notes = [node['orchestration-status'], node['data-source']].flatMap((note) => asText(note) ?? []);
    const beneath = await Promise.all([
      ...asList(asRecord(node['vf-modules'])['vf-module']).map((module) =>
        describe(asRecord(module), 'vf-module', depth + 1),
      ),
      ...related.flatMap((other) => relatedUris(node, other).map((uri) => read(uri, other, depth + 1))),
    ]);
    return [
      `${'  '.repeat(depth)}${type} ${asText(node[name]) ?? ''} [${notes.join(', ')}]`,
      ...beneath.flat(),
    ];
  };
  return read(aaiUri.serviceById(serviceId), 'service-instance', 1);
}
