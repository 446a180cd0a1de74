import { Injectable } from '@nestjs/common';
import { Database, type Transaction } from '@trunkline/database';
import { enqueue, QueueWorker } from '@trunkline/events';
import { DomainError, Lifecycle, log, toText } from '@trunkline/runtime';
import { ConfigurationStore } from '../configuration/configuration-store';
import { CODES } from '../saltstack/result';
import { asResult, SaltAdapter } from '../saltstack/salt-adapter';
import { type LcmRequest, STATUS } from './lcm-request';
import { RequestRepository } from './request.repository';

const QUEUE = 'appc.lcm';
/** Only for a database that is away. What Salt or SSH answers is final. */
const RETRY = { retries: 20, baseMs: 500, maxMs: 30_000 };

/** Carries out accepted requests, one at a time for each VNF. After a crash a state is applied again, which Salt allows for. */
@Injectable()
export class LcmRunner {
  constructor(
    private readonly requests: RequestRepository,
    private readonly configuration: ConfigurationStore,
    private readonly salt: SaltAdapter,
    database: Database,
    lifecycle: Lifecycle,
  ) {
    lifecycle.addWorker(new QueueWorker(database, QUEUE, RETRY, (id) => this.run(toText(id))));
  }

  queue(transaction: Transaction, { id, vnfId, vnf }: LcmRequest): void {
    enqueue(transaction, QUEUE, [{ key: vnfId, lane: vnf?.type, payload: id }]);
  }

  private async run(id: string): Promise<void> {
    const stored = await this.requests.find(id);
    if (!stored || stored.status) return;
    const { request, payload } = stored;
    const { rpc, vnf, identifiers, startBy = Infinity } = request;
    if (startBy < Date.now())
      return this.requests.finish(request, {
        code: STATUS.expiredAfterAcceptance,
        message: 'Its ttl ran out while it waited for the VNF',
      });

    const { code, message, output } = await asResult(async () => {
      const mapping = await this.configuration.mapping(vnf?.type ?? '', rpc);
      if (!mapping) throw new DomainError('conflict', `${rpc} is no longer mapped`);
      const pillar = {
        ...payload,
        lcm: { ...identifiers, action: rpc, 'vnf-name': vnf?.name, 'vnf-type': vnf?.type },
      };
      const run = {
        slsName: mapping.slsName,
        nodes: mapping.nodeList ?? [vnf?.name ?? ''],
        pillar,
        files: {},
      };
      return this.salt.state(await this.configuration.server(mapping.server), run, mapping);
    });
    log.info({ vnf: request.vnfId, action: rpc, code }, 'LCM request ended');
    const status =
      code === CODES.success
        ? { code: STATUS.success, message: 'SUCCESS' }
        : { code: STATUS.failure, message: `Saltstack failed with ${code}: ${message}` };
    await this.requests.finish(request, status, output);
  }
}
