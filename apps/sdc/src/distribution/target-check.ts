import { Injectable } from '@nestjs/common';
import { GatewayClient } from '@trunkline/clients';
import { Database } from '@trunkline/database';
import { messageOf } from '@trunkline/runtime';
import { readServiceFiles, type ServiceModel } from '@trunkline/tosca';
import { Assets } from '../catalog/assets';

/** Warns of interactions that could not run in this deployment. A target can be bound later, so nothing is refused or stored. */
@Injectable()
export class TargetCheck {
  constructor(
    private readonly gateway: GatewayClient,
    private readonly database: Database,
  ) {}

  async ofStored(uuid: string): Promise<string[]> {
    const assets = new Assets(this.database.entities);
    return this.of(
      (await readServiceFiles(await assets.storedFiles(await assets.get('services', uuid)))).model,
    );
  }

  async of({ interactions = [] }: ServiceModel): Promise<string[]> {
    const warnings = interactions.map(async ({ name, target, call, undo }) => {
      try {
        const operations = await this.gateway.operationsOf(target);
        if (!operations) return [`${name} calls the target ${target}, which is not bound`];
        return [call, undo ?? []]
          .flat()
          .flatMap(({ operation }) =>
            operations.includes(operation) ? [] : `${name} calls ${operation}, which ${target} does not have`,
          );
      } catch (error) {
        return [`The target ${target} of ${name} could not be checked: ${messageOf(error)}`];
      }
    });
    return (await Promise.all(warnings)).flat();
  }
}
