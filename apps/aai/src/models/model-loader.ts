import { Injectable } from '@nestjs/common';
import { DISTRIBUTION_CONSUMERS } from '@trunkline/contracts';
import { ModelReceiver } from '@trunkline/distribution';
import type { ServiceModel } from '@trunkline/tosca';
import { addressOf } from '../schema/address';
import { InventoryWriter } from '../writing/inventory-writer';
import { readNode } from '../writing/node-input';

/** Records a distributed service's models, without which none of its instances could be written. */
@Injectable()
export class ModelLoader {
  constructor(
    private readonly writer: InventoryWriter,
    receiver: ModelReceiver,
  ) {
    receiver.receive('aai', (model) => this.load(model));
  }

  private load(service: ServiceModel & { version: string }): Promise<void> {
    const parts = [service, ...service.resources, ...service.resources.flatMap(({ modules }) => modules)];
    return this.writer.edit(DISTRIBUTION_CONSUMERS.aai, async (editor, graph) => {
      const { schema } = graph;
      const nodes = parts.flatMap((part) => {
        const model = addressOf(schema.type('model'), [part.invariantUuid], undefined);
        const version = addressOf(schema.type('model-ver'), [part.uuid], model);
        return [
          readNode(schema, model, { 'model-type': part === service ? 'service' : 'resource' }),
          readNode(schema, version, { 'model-name': part.name, 'model-version': part.version }),
        ];
      });
      await graph.preload(nodes.map(({ address }) => address));
      for (const input of nodes) {
        if (!(await graph.find(input.address)))
          await editor.apply({ kind: 'put', address: input.address, input });
      }
    });
  }
}
