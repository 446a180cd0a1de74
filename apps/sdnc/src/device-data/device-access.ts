import { Injectable } from '@nestjs/common';
import { PeerError, RestClient } from '@trunkline/clients';
import { RpcError } from '@trunkline/netconf';
import {
  asList,
  asRecord,
  DomainError,
  messageOf,
  Secrets,
  SERVICE_HEADER,
  toText,
} from '@trunkline/runtime';
import { Elements } from '../elements/elements';
import { DeviceError } from '../errors';
import { MountKeeper } from '../mounts/mount-keeper';
import { parseDataPath } from './data-path';
import type { DeviceAnswer, DeviceCall } from './device-call';
import { readData } from './reading';
import { writeData } from './writing';

export const FORWARD_PATH = '/rests/replica/device-call';

/** Carries out a call on a device, here or at the replica that holds its mount. */
@Injectable()
export class DeviceAccess {
  constructor(
    private readonly keeper: MountKeeper,
    private readonly elements: Elements,
    private readonly secrets: Secrets,
  ) {}

  async call(id: string, call: DeviceCall): Promise<DeviceAnswer> {
    const holder = this.keeper.deviceOf(id) ? undefined : await this.keeper.otherHolderOf(id);
    if (holder === undefined) return this.callHere(id, call);
    const headers = { [SERVICE_HEADER]: this.secrets.serviceCredential };
    const replica = new RestClient({
      peer: `The replica that holds ${id}`,
      url: new URL(holder),
      headers,
      reconnectDelaysMs: [],
    });
    return replica
      .json<DeviceAnswer>('POST', FORWARD_PATH, { body: { id, call } })
      .catch((error: unknown) => {
        const [failure] =
          error instanceof PeerError ? asList(asRecord(asRecord(error.body).errors).error).map(asRecord) : [];
        if (!failure || !(error instanceof PeerError)) throw error;
        throw new DeviceError(
          toText(failure['error-tag']),
          toText(failure['error-message']),
          error.peerStatus,
        );
      });
  }

  async callHere(id: string, call: DeviceCall): Promise<DeviceAnswer> {
    const device = this.keeper.deviceOf(id);
    if (!device) {
      const { status, reason } = await this.elements.mountedOne(id);
      throw new DomainError(
        'unavailable',
        `${id} has no session; it is ${status}${reason ? `: ${reason}` : ''}`,
      );
    }
    const steps = parseDataPath(device.schema.root, call.path, call.hasKeySegments);
    try {
      return call.method === 'GET'
        ? { status: 200, body: await readData(device, steps, call) }
        : await writeData(device, steps, call);
    } catch (error) {
      if (error instanceof DomainError) throw error;
      if (error instanceof RpcError) throw new DeviceError(error.tag, `${id} refused: ${error.message}`);
      const doubt = call.method === 'GET' ? '' : '. The change may have been made';
      throw new DeviceError(
        'operation-failed',
        `The session with ${id} ended: ${messageOf(error)}${doubt}`,
        502,
      );
    }
  }
}
