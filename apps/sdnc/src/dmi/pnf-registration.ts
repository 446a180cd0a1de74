import { isIPv4, isIPv6 } from 'node:net';
import { Injectable } from '@nestjs/common';
import { AaiClient, Peers } from '@trunkline/clients';
import { type DeviceEvent, deviceEvents, pnfReadiness } from '@trunkline/contracts';
import { Database } from '@trunkline/database';
import { EventBus } from '@trunkline/events';

/** Records a device that has connected as a PNF, and then says that it is ready. */
@Injectable()
export class PnfRegistration {
  constructor(
    private readonly aai: AaiClient,
    private readonly database: Database,
    private readonly events: EventBus,
    peers: Peers,
  ) {
    if (peers.has('aai'))
      events.subscribe('sdnc', deviceEvents, (event) => this.register(event), undefined, {
        path: ['change'],
        value: 'connected',
      });
  }

  private async register({ nodeId, host = '' }: DeviceEvent): Promise<void> {
    const uri = `/network/pnfs/pnf/${encodeURIComponent(nodeId)}`;
    const address = isIPv4(host)
      ? { 'ipaddress-v4-oam': host }
      : isIPv6(host)
        ? { 'ipaddress-v6-oam': host }
        : { 'pnf-fqdn': host };
    await this.aai.create(uri, { 'pnf-id': nodeId });
    await this.aai.patch(uri, address);
    await this.database.transaction((transaction) =>
      this.events.publish(transaction, pnfReadiness, { correlationId: nodeId }),
    );
  }
}
