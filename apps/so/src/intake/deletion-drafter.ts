import { Injectable } from '@nestjs/common';
import { ModelCatalog } from '../catalog/model-catalog';
import { unplannable } from '../errors';
import { TopologyReader } from '../inventory/topology-reader';
import type { Kind, Resource } from '../planning/plan';
import type { Draft } from './draft';
import type { Submission } from './submission';

/** Works out from the inventory what a delete request will remove. */
@Injectable()
export class DeletionDrafter {
  constructor(
    private readonly catalog: ModelCatalog,
    private readonly topology: TopologyReader,
  ) {}

  async draft({ scope, aLaCarte, isCnf, serviceId = '', vnfId, resourceId }: Submission): Promise<Draft> {
    const found = await this.topology.findById(serviceId);
    const { service = absent('service', serviceId), parts = [], customerId, serviceType } = found ?? {};
    const id = resourceId ?? vnfId ?? serviceId;
    const parentId = resourceId && vnfId ? vnfId : serviceId;
    let subject =
      scope === 'service'
        ? service
        : parts.find((part) => part.id === id && part.kind === scope && part.parentId === parentId);
    if (!subject) {
      if (await this.topology.exists(scope, id))
        throw unplannable(`The ${scope} ${id} does not belong to ${parentId}`);
      subject = { ...absent(scope, id), parentId, isCnf };
    }

    const beneath = scope === 'service' ? parts : parts.filter((part) => part.parentId === id);
    const users = parts.filter(
      (part) =>
        part.needs.includes(id) ||
        part.volumeGroupId === id ||
        (subject.isBase === true &&
          part.kind === 'vfModule' &&
          part.parentId === parentId &&
          part !== subject),
    );
    const [obstacle] = [...(aLaCarte ? beneath : []), ...users];
    if (obstacle)
      throw unplannable(
        `${subject.label} cannot be deleted while it has the ${obstacle.kind} ${obstacle.label}`,
      );

    const targets = scope === 'service' ? beneath : [subject, ...beneath];
    const others = parts.filter((part) => !targets.includes(part));
    return {
      ownership: { customerId, serviceType },
      model: await this.catalog.find(service.model?.uuid),
      service,
      subject,
      targets,
      others,
    };
  }
}

/** Deleting what is not in A&AI succeeds, and still frees whatever an aborted request had assigned to it. */
function absent(kind: Kind, id: string): Resource {
  return { id, kind, label: id, status: 'Assigned', values: {}, needs: [] };
}
