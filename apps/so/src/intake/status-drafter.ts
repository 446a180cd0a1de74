import { Injectable } from '@nestjs/common';
import { ModelCatalog } from '../catalog/model-catalog';
import { unplannable } from '../errors';
import { TopologyReader } from '../inventory/topology-reader';
import type { Draft } from './draft';
import type { Submission } from './submission';

/** Activating and deactivating concern the service instance alone; its parts stay as they are. */
@Injectable()
export class StatusDrafter {
  constructor(
    private readonly catalog: ModelCatalog,
    private readonly topology: TopologyReader,
  ) {}

  async draft({ serviceId = '' }: Submission): Promise<Draft> {
    const found = await this.topology.findById(serviceId);
    if (!found) throw unplannable(`The service instance ${serviceId} is not in A&AI`);
    const { service, customerId, serviceType } = found;
    const model = await this.catalog.find(service.model?.uuid);
    return {
      ownership: { customerId, serviceType },
      model,
      service,
      subject: service,
      targets: [],
      others: [],
    };
  }
}
