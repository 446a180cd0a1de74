import { hash } from 'node:crypto';
import { isIPv4 } from 'node:net';
import { Injectable } from '@nestjs/common';
import { ProgramFailure, runProgram } from '@trunkline/kubernetes';
import { DomainError, Environment, SettingError } from '@trunkline/runtime';
import { addressOf, isNetworkName, type Network } from './network';
import type { NetworkPlugin, Port, PortRequest } from './network-plugin';

const TIMEOUT_SECONDS = 10;
const ADVICE =
  'Install OVN (the Debian package ovn-common), or set TRUNKLINE_OVN_NBCTL to where ovn-nbctl is.';

/** OVSDB writes a set of one as its member, and other sets, maps and ids as tagged pairs. */
function membersOf(cell: unknown): unknown[] {
  return Array.isArray(cell) && (cell[0] === 'set' || cell[0] === 'map') ? (cell[1] as unknown[]) : [cell];
}
const mapOf = (cell: unknown): Record<string, string> =>
  Object.fromEntries(membersOf(cell) as [string, string][]);

/** A locally administered address that is the same at every attempt. */
const macFor = (name: string): string =>
  `0a:${hash('sha256', name)
    .slice(0, 10)
    .replace(/..(?!$)/g, '$&:')}`;

/** A network is a logical switch, attached to one distributed router. */
@Injectable()
export class OvnPlugin implements NetworkPlugin {
  readonly cniTypes = ['ovn4nfv', 'ovn4nfvk8s', 'ovn'];
  private readonly program: string;
  private readonly router: string;
  /** By cluster. The one under the empty name serves the others. */
  private readonly databases = new Map<string, string>();

  constructor(environment: Environment) {
    this.program = environment.text('TRUNKLINE_OVN_NBCTL') ?? 'ovn-nbctl';
    this.router = environment.text('TRUNKLINE_OVN_ROUTER') ?? 'ovn4nfv-master';
    if (!isNetworkName(this.router))
      throw new SettingError('TRUNKLINE_OVN_ROUTER', 'must be letters, digits, dots, dashes and underscores');
    for (const entry of environment.list('TRUNKLINE_OVN_DB')) {
      const [, cluster = '', address] = /^(?:([^=]+)=)?((?:tcp|unix):.+)$/.exec(entry) ?? [];
      if (!address)
        throw new SettingError(
          'TRUNKLINE_OVN_DB',
          `takes [cluster=]tcp:host:port or [cluster=]unix:path, not "${entry}"`,
        );
      this.databases.set(cluster, [this.databases.get(cluster) ?? [], address].flat().join());
    }
  }

  async create(network: Network): Promise<void> {
    const subnet = (await this.switchOf(network))?.subnet;
    if (subnet !== undefined && subnet !== network.subnet)
      throw new DomainError(
        'conflict',
        `OVN already has a switch ${network.name}, with the subnet "${subnet}"`,
      );
    await this.update(network);
  }

  async update(network: Network): Promise<void> {
    const { name, subnet, gateway } = network;
    const [routerPort, switchPort] = [`rtos-${name}`, `stor-${name}`];
    const [[known] = []] = await this.rows(
      network,
      'mac',
      'find',
      'logical_router_port',
      `name="${routerPort}"`,
    );
    const mac = typeof known === 'string' ? known : macFor(name);
    // One transaction, so a failure leaves nothing half made.
    await this.run(network, [
      ['--may-exist', 'lr-add', this.router],
      ['--may-exist', 'ls-add', name],
      [
        'set',
        'logical_switch',
        name,
        `other_config:subnet="${subnet}"`,
        `external_ids:gateway_ip="${gateway}"`,
      ],
      ['set', 'logical_switch', name, `other_config:exclude_ips="${addressOf(gateway)}"`],
      known
        ? ['set', 'logical_router_port', routerPort, `networks="${gateway}"`]
        : ['lrp-add', this.router, routerPort, mac, gateway],
      ['--may-exist', 'lsp-add', name, switchPort],
      [
        'set',
        'logical_switch_port',
        switchPort,
        'type=router',
        `options:router-port="${routerPort}"`,
        `addresses="${mac}"`,
      ],
    ]);
  }

  async query(network: Network): Promise<Port[] | undefined> {
    const found = await this.switchOf(network);
    if (!found?.portIds.length) return found && [];
    const columns = 'name,type,addresses,dynamic_addresses,external_ids';
    const rows = await this.rows(
      network,
      columns,
      '--if-exists',
      'list',
      'logical_switch_port',
      ...found.portIds,
    );
    return rows
      .filter(([, type]) => type !== 'router')
      .map(([name, , fixed, dynamic, ids]) => {
        const words = [dynamic, fixed].flatMap(membersOf).join(' ').split(' ');
        const { 'trunkline-pod': podUid = '', 'trunkline-cluster': cluster = '' } = mapOf(ids);
        const macAddress = words.find((word) => /^(\w\w:){5}\w\w$/.test(word));
        return { name: String(name), podUid, cluster, ipAddress: words.find(isIPv4), macAddress };
      });
  }

  async delete(network: Network): Promise<void> {
    // Deleting the switch leaves the router's port behind.
    await this.run(network, [
      ['--if-exists', 'ls-del', network.name],
      ['--if-exists', 'lrp-del', `rtos-${network.name}`],
    ]);
  }

  async attach({
    name,
    network,
    cluster,
    podUid,
    ipAddress,
    macAddress,
  }: PortRequest): Promise<Required<Port>> {
    const mac = macAddress ?? (ipAddress ? macFor(`${podUid} ${name}`) : undefined);
    const addresses = [mac ?? [], ipAddress ?? 'dynamic'].flat().join(' ');
    const commands = [
      ['--may-exist', 'lsp-add', network.name, name],
      ['lsp-set-addresses', name, addresses],
      [
        'set',
        'logical_switch_port',
        name,
        `external_ids:trunkline-pod="${podUid}"`,
        `external_ids:trunkline-cluster=${JSON.stringify(cluster)}`,
      ],
    ];
    // ovn-northd chooses dynamic addresses, and has done so once it has caught up.
    await this.run(network, commands, ipAddress ? [] : ['--wait=sb']);
    const port = (await this.query(network))?.find((each) => each.name === name);
    if (!port?.ipAddress || !port.macAddress)
      throw new DomainError('conflict', `The network ${network.name} has no free address`);
    return { ...port, ipAddress: port.ipAddress, macAddress: port.macAddress };
  }

  async detach(network: Network, portName: string): Promise<void> {
    await this.run(network, [['--if-exists', 'lsp-del', portName]]);
  }

  private async switchOf(network: Network): Promise<{ subnet: string; portIds: string[] } | undefined> {
    const [row] = await this.rows(
      network,
      'other_config,ports',
      'find',
      'logical_switch',
      `name="${network.name}"`,
    );
    return (
      row && {
        subnet: mapOf(row[0]).subnet ?? '',
        portIds: membersOf(row[1]).map((id) => String((id as string[])[1])),
      }
    );
  }

  private async rows(network: Network, columns: string, ...command: string[]): Promise<unknown[][]> {
    const output = await this.run(network, [[`--columns=${columns}`, ...command]], ['--format=json']);
    return (JSON.parse(output) as { data: unknown[][] }).data;
  }

  private async run(
    { 'cloud-region': cluster = '' }: Network,
    commands: string[][],
    options: string[] = [],
  ): Promise<string> {
    const database = this.databases.get(cluster) ?? this.databases.get('');
    if (!database)
      throw new DomainError(
        'conflict',
        'Virtual networks need OVN. Set TRUNKLINE_OVN_DB to its northbound database, such as tcp:10.0.0.5:6641.',
      );
    const args = [
      `--db=${database}`,
      `--timeout=${TIMEOUT_SECONDS}`,
      ...options,
      ...commands.flatMap((command) => ['--', ...command]),
    ];
    try {
      return await runProgram(this.program, args, { advice: ADVICE, timeoutMs: 2000 * TIMEOUT_SECONDS });
    } catch (error) {
      if (!(error instanceof ProgramFailure)) throw error;
      const isLate = /alarm|SIGALRM|did not end/i.test(error.message);
      const reason = isLate
        ? `no answer within ${TIMEOUT_SECONDS} s; are its database and ovn-northd running?`
        : error.message;
      throw new DomainError(
        isLate || reason.includes('connection failed') ? 'unavailable' : 'conflict',
        `OVN: ${reason}`,
      );
    }
  }
}
