import { Injectable } from '@nestjs/common';
import { Database, type Sql, type Transaction } from '@trunkline/database';
import { ClusterRegistry } from '@trunkline/kubernetes';
import { DomainError, type PageQuery } from '@trunkline/runtime';
import { type Network, type NetworkInput, toNetwork } from './network';
import type { NetworkPlugin, Port } from './network-plugin';
import { OvnPlugin } from './ovn-plugin';

export const NETWORKS_CHANGED = 'k8splugin.networks';

const conflict = (text: string): DomainError => new DomainError('conflict', text);
const missing = (name: string): DomainError => new DomainError('notFound', `There is no network ${name}`);

/** Virtual networks. The plugin acts first, so a record stands only for a network that is there. */
@Injectable()
export class Networks {
  private readonly plugins: NetworkPlugin[];

  constructor(
    private readonly database: Database,
    private readonly clusters: ClusterRegistry,
    ovn: OvnPlugin,
  ) {
    this.plugins = [ovn];
  }

  pluginOf({ 'cni-type': type }: Network): NetworkPlugin {
    const plugin = this.plugins.find(({ cniTypes }) => cniTypes.includes(type.toLowerCase()));
    if (plugin) return plugin;
    throw new DomainError(
      'invalid',
      `cni-type must be one of ${this.plugins.flatMap(({ cniTypes }) => cniTypes).join(', ')}, not ${type}`,
    );
  }

  async save(name: string, input: NetworkInput, ifPresent: 'refuse' | 'update'): Promise<Network> {
    const wanted = toNetwork(name, input);
    const plugin = this.pluginOf(wanted);
    const cluster = await this.clusterFor(input);
    return this.changing(name, async (transaction, present) => {
      const { owner = present?.owner } = wanted;
      if (present && (ifPresent === 'refuse' || owner !== present.owner))
        throw conflict(`The network ${name} already exists`);
      const region = input['cloud-region'] ? cluster : (present?.['cloud-region'] ?? cluster);
      if (present?.['cloud-region'] && region !== present['cloud-region'])
        throw conflict(`The network ${name} is in ${present['cloud-region']}, and cannot move`);
      const network = { ...wanted, owner, 'cloud-region': region };
      if (present && (present.subnet !== network.subnet || present.gateway !== network.gateway))
        await this.checkUnused(present);
      await (present ? plugin.update(network) : plugin.create(network));
      const text =
        'INSERT INTO k8splugin.network VALUES ($1, $2) ON CONFLICT (name) DO UPDATE SET network = $2';
      transaction.write(text, [name, JSON.stringify(network)]);
      return network;
    });
  }

  async list({ offset = 0, limit }: PageQuery = {}): Promise<Network[]> {
    const text = 'SELECT network FROM k8splugin.network ORDER BY name LIMIT $1 OFFSET $2';
    return (await this.database.scan<{ network: Network }>(text, [limit, offset])).map(
      ({ network }) => network,
    );
  }

  async query(name: string): Promise<{ network: Network; ports: Port[] | undefined }> {
    const network = await find(this.database, name);
    if (!network) throw missing(name);
    return { network, ports: await this.pluginOf(network).query(network) };
  }

  /** With an `owner`, another's network counts as not there. */
  delete(name: string, owner: string | undefined): Promise<void> {
    return this.changing(name, async (transaction, network) => {
      if (!network || (owner && owner !== network.owner)) throw missing(name);
      await this.checkUnused(network);
      await this.pluginOf(network).delete(network);
      transaction.write('DELETE FROM k8splugin.network WHERE name = $1', [name]);
    });
  }

  private async checkUnused(network: Network): Promise<void> {
    const names = ((await this.pluginOf(network).query(network)) ?? []).map(({ name }) => name);
    if (names.length > 0)
      throw conflict(`The network ${network.name} still has the ports ${names.slice(0, 5).join(', ')}`);
  }

  private async clusterFor({
    'cloud-region': regionId,
    'cloud-owner': cloudOwner,
    'tenant-id': tenantId,
  }: NetworkInput): Promise<string | undefined> {
    if (regionId) return (await this.clusters.serving({ regionId, cloudOwner, tenantId })).name;
    const [only, other] = await this.clusters.list({}, { limit: 2 });
    if (other) throw new DomainError('invalid', 'cloud-region is required, since there are several clusters');
    return only?.name;
  }

  private changing<Result>(
    name: string,
    work: (transaction: Transaction, present: Network | undefined) => Promise<Result>,
  ): Promise<Result> {
    return this.database.transaction(async (transaction) => {
      transaction.lock(`${NETWORKS_CHANGED} ${name}`);
      transaction.notify(NETWORKS_CHANGED);
      return work(transaction, await find(transaction, name));
    });
  }
}

async function find(sql: Sql, name: string): Promise<Network | undefined> {
  return (
    await sql.query<{ network: Network }>('SELECT network FROM k8splugin.network WHERE name = $1', [name])
  )[0]?.network;
}
