import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { writeTgz } from '@trunkline/archive';
import { explainOnapError, Peers, type RestClient } from '@trunkline/clients';
import { DomainError } from '@trunkline/runtime';
import { readPackage, serviceUuidOfAsd } from '@trunkline/tosca';
import type { Descriptor } from './instance';

export interface AsdPackage {
  descriptor: Descriptor;
  /** Packed, by digest. */
  charts: Map<string, Buffer>;
}

/** Fetches ASD packages from SDC. */
@Injectable()
export class DescriptorSource {
  private readonly sdc: RestClient;

  constructor(peers: Peers) {
    this.sdc = peers.client('sdc', {
      peer: 'SDC',
      headers: {
        accept: 'application/octet-stream',
        'x-ecomp-instanceid': 'SO-CNFM',
        'x-fromappid': 'SO-CNFM',
      },
      explain: explainOnapError,
    });
  }

  /** An ASD is in the service that was made around it, in a resource's own package, or in a service that uses it. */
  async fetch(asdId: string, serviceModelId: string | undefined): Promise<AsdPackage> {
    const places = [
      ...(serviceModelId ? [['services', serviceModelId]] : []),
      ['services', serviceUuidOfAsd(asdId)],
      ['resources', asdId],
      ['services', asdId],
    ];
    for (const [kind = '', uuid = ''] of places) {
      const path = `/sdc/v1/catalog/${kind}/${encodeURIComponent(uuid)}/toscaModel`;
      const { status, bytes } = await this.sdc.call('GET', path, { accept: [400, 404] });
      if (status < 300) return unpack(asdId, bytes);
    }
    throw new DomainError('invalid', `asdId ${asdId} is not in SDC's catalog`);
  }
}

async function unpack(asdId: string, bytes: Buffer): Promise<AsdPackage> {
  const { model, charts: files } = await readPackage(bytes);
  const described = model.resources.filter(({ asd }) => asd);
  const { asd } =
    described.find(({ uuid }) => uuid === asdId) ?? (described.length === 1 ? described[0] : undefined) ?? {};
  if (!asd) throw new DomainError('invalid', `The package of ${model.name} does not hold the ASD ${asdId}`);
  const charts = new Map<string, Buffer>();
  const digests: [string, string][] = [];
  for (const { id, chart } of asd.items) {
    if (!chart) continue;
    const content = await writeTgz(files.get(chart.file) ?? [], chart.name);
    const digest = hash('sha256', content);
    charts.set(digest, content);
    digests.push([id, digest]);
  }
  // Only SO has a use for the types, and they are most of a descriptor's size.
  const items = asd.items.map((item) => ({
    ...item,
    chart: item.chart && { ...item.chart, valueTypes: undefined },
  }));
  return { descriptor: { ...asd, items, asdId, charts: Object.fromEntries(digests) }, charts };
}
