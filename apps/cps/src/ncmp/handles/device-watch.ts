import { hash } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { type DeviceEvent, deviceEvents, deviceHeartbeats, OWN_DMI } from '@trunkline/contracts';
import { EventBus } from '@trunkline/events';
import { asRecord, DomainError } from '@trunkline/runtime';
import { Handles } from './handles';
import { isHandleId, Registration } from './registration';

/** Follows the devices that SDNC mounts, and the heartbeats that other plugins send. */
@Injectable()
export class DeviceWatch {
  constructor(
    private readonly handles: Handles,
    private readonly registration: Registration,
    events: EventBus,
  ) {
    events.subscribe('cps', deviceEvents, (event) => this.follow(event));
    events.subscribe('cps', deviceHeartbeats, ({ id, data }) => {
      const { trustLevel } = asRecord(asRecord(data).data ?? data);
      if (trustLevel !== 'NONE' && trustLevel !== 'COMPLETE')
        throw new DomainError('invalid', 'trustLevel must be NONE or COMPLETE');
      return handles.setTrust(id, trustLevel === 'COMPLETE');
    });
  }

  private async follow({ nodeId, change, moduleSetTag }: DeviceEvent): Promise<void> {
    // A name such as 10.0.0.1 cannot be a handle's id. It becomes the alternate id.
    const id = isHandleId(nodeId) ? nodeId : `node-${hash('sha256', nodeId).slice(0, 16)}`;
    const handle = (await this.handles.findAll([id])).get(id);
    if (handle && handle.dataDmi !== OWN_DMI)
      throw new DomainError('conflict', `The CM handle ${id} belongs to another plugin`);
    const dmiPlugin = OWN_DMI;
    if (change === 'removed') await this.registration.apply({ dmiPlugin, removedCmHandles: [id] });
    else if (handle) await this.handles.setTrust(id, change === 'connected');
    if (change !== 'connected' || handle?.tag === moduleSetTag) return;

    const created = {
      cmHandle: id,
      moduleSetTag,
      alternateId: id === nodeId ? undefined : nodeId,
      cmHandleProperties: { nodeId },
    };
    const request = handle
      ? { upgradedCmHandles: { cmHandles: [id], moduleSetTag } }
      : { createdCmHandles: [created] };
    const [refusal] = Object.values(await this.registration.apply({ dmiPlugin, ...request }, true)).flat();
    if (refusal)
      throw new DomainError('conflict', `${nodeId} could not become a CM handle: ${refusal.errorText}`);
  }
}
