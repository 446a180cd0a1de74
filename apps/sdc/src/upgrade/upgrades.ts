import { Injectable } from '@nestjs/common';
import type { Archive } from '@trunkline/archive';
import { Database } from '@trunkline/database';
import { DomainError, type Fields, own, TextField } from '@trunkline/runtime';
import {
  openPackage,
  readServiceFiles,
  type ResourceModel,
  revise,
  type ServicePackage,
} from '@trunkline/tosca';
import type { Asset, AssetKind } from '../catalog/asset.entity';
import { Assets, noPackage } from '../catalog/assets';
import { Designer } from '../design/designer';
import { wrongState } from '../design/lifecycle';
import { filterOf } from '../functions/resolver';
import { diffServices } from './service-diff';

export class MoveInput {
  @TextField({ required: true, description: 'The version of a resource that the service is to use' })
  resourceUUID!: string;
  @TextField({ description: 'Without it, every instance of the resource is moved' })
  resourceInstanceName?: string;
}

type Revised = Promise<{ asset: Asset; isNew: boolean }>;

/** The design-time half of a software upgrade: a new package, a service moved to it, and what that changes. */
@Injectable()
export class Upgrades {
  constructor(
    private readonly database: Database,
    private readonly designer: Designer,
  ) {}

  /** Artifacts that were added through the API outlive the package that they were added to. */
  async replacePackage(kind: AssetKind, uuid: string, bytes: Buffer, user: string): Revised {
    const sent = await openPackage(bytes);
    return this.designer.revise(kind, uuid, user, ({ artifacts }, files) => {
      const added = new Set(
        artifacts?.filter((each) => each.description !== undefined).map(({ path }) => path),
      );
      const kept = [...files].filter(([path]) => added.has(path) && path.startsWith('Artifacts/'));
      return { files: new Map([...kept, ...sent]), addsTemplate: true };
    });
  }

  move(uuid: string, { resourceUUID, resourceInstanceName }: MoveInput, user: string): Revised {
    return this.designer.revise('services', uuid, user, async (service, files, assets) => {
      const resource = await assets.get('resources', resourceUUID);
      if (resource.state !== 'CERTIFIED') throw wrongState(resource, 'its use in a service');
      const nodes = service.resources
        .filter((each) => each.resourceInvariantUUID === resource.invariantUuid)
        .map((each) => each.resourceInstanceName)
        .filter((name) => (resourceInstanceName ?? name) === name);
      if (nodes.length === 0) {
        const instance = resourceInstanceName === undefined ? 'instance' : `instance ${resourceInstanceName}`;
        throw new DomainError(
          'conflict',
          `${service.name} has no ${instance} of any version of ${resource.name}`,
        );
      }
      const written = (await readServiceFiles(files)).nodes;
      for (const name of nodes) {
        const objection = filterOf(name, own(written, name))?.objectionTo(resource);
        if (objection)
          throw new DomainError(
            'conflict',
            `${resource.name} ${resource.version} ${objection}, as the filter of ${name} asks`,
          );
      }
      return { files: revise(files, { link: { nodes, resource, files: await filesOf(assets, resource) } }) };
    });
  }

  async diff(fromUuid: string, toUuid: string): Promise<Fields> {
    const assets = new Assets(this.database.entities);
    const [from, to] = [await assets.get('services', fromUuid), await assets.get('services', toUuid)];
    const read = async (service: Asset): Promise<ServicePackage> =>
      readServiceFiles(await filesOf(assets, service));
    const { refusals, upgrades, unchanged } = diffServices(await read(from), await read(to));
    if (refusals.length > 0)
      throw new DomainError(
        'conflict',
        `${from.name} ${from.version} cannot be upgraded to ${to.name} ${to.version}: ${refusals.join('; ')}`,
      );

    const describe = async ({ uuid, version, customizationUuid }: ResourceModel): Promise<Fields> => ({
      resourceUUID: uuid,
      resourceVersion: version,
      resourceCustomizationUUID: customizationUuid,
      softwareVersion: (await assets.find(uuid))?.networkFunction?.attributes.softwareVersion,
    });
    const resources: Fields[] = [];
    for (const upgrade of upgrades) {
      const { instanceName, type, invariantUuid } = upgrade.to;
      resources.push({
        resourceInstanceName: instanceName,
        resourceType: type,
        resourceInvariantUUID: invariantUuid,
        from: await describe(upgrade.from),
        to: await describe(upgrade.to),
        changes: upgrade.changes,
      });
    }
    return {
      from: { uuid: from.uuid, version: from.version },
      to: { uuid: to.uuid, version: to.version },
      resources,
      unchanged,
    };
  }
}

async function filesOf(assets: Assets, asset: Asset): Promise<Archive> {
  const files = await assets.ownFiles(asset);
  if (!files) throw noPackage(asset);
  return files;
}
