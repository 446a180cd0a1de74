import { PeerError } from '@trunkline/clients';
import { DomainError, log, messageOf } from '@trunkline/runtime';
import type { ClusterApi } from '../clusters/cluster-api';
import type { Helm, HelmCall, Source } from '../helm/helm';
import { historyOf, type Revision } from '../helm/history';
import { isKept, type KubeObject, refOf } from '../objects';
import type { Identity } from './release';

// These labels on Helm's records tell our own release, found again after a crash, from another of the same name.
const OWNER = 'trunkline-release';
const DIGEST = 'trunkline-digest';

/** One Helm release in a cluster. Every method may be repeated, and mends what an interrupted one left. */
export class Installation {
  private constructor(
    private readonly helm: Helm,
    private readonly api: ClusterApi,
    private readonly identity: Identity,
    private history: Revision[],
    private readonly timeoutMs: number | undefined,
  ) {}

  static async find(
    helm: Helm,
    api: ClusterApi,
    identity: Identity,
    timeoutMs?: number,
  ): Promise<Installation> {
    const history = await historyOf(api, identity.namespace, identity.name);
    return new Installation(helm, api, identity, history, timeoutMs);
  }

  get isForeign(): boolean {
    return this.history.length > 0 && !this.history.some(({ labels }) => labels[OWNER] === this.identity.id);
  }

  /** Installs or upgrades. Resolves to the chart's objects. A failed upgrade is rolled back. */
  async deploy(source: Source, digest: string): Promise<KubeObject[]> {
    await this.mend();
    const [latest] = this.history;
    if (latest?.labels[DIGEST] !== digest) {
      const labels = `--labels=${OWNER}=${this.identity.id},${DIGEST}=${digest}`;
      const args = latest ? ['--reset-values', '--cleanup-on-fail'] : await this.namespaceFlag();
      try {
        await this.run(latest ? 'upgrade' : 'install', { source, args: [labels, ...args] });
      } catch (error) {
        if (latest) await this.restore();
        throw error;
      }
    }
    const [deployed] = this.history;
    if (!deployed) throw new DomainError('unavailable', `Helm left no record of ${this.identity.name}`);
    return deployed.read().objects;
  }

  /** The objects of the latest revision. */
  objects(): KubeObject[] {
    return this.isForeign ? [] : (this.history[0]?.read().objects ?? []);
  }

  async uninstall({ hooks }: { hooks: boolean }): Promise<void> {
    const [latest] = this.history;
    if (!latest || this.isForeign) return;
    const withHooks = hooks && this.history.some(wasDeployed);
    await this.run('uninstall', { args: ['--ignore-not-found', ...(withHooks ? [] : ['--no-hooks'])] });
    // Helm leaves the objects of hooks and tests behind.
    for (const hook of latest.read().hooks.filter((each) => !isKept(each))) {
      const ref = refOf(hook, this.identity.namespace);
      if ((await this.api.get(ref))?.metadata.annotations?.['helm.sh/hook']) await this.api.delete(ref);
    }
  }

  async test(): Promise<void> {
    await this.run('test', {});
  }

  /** Leaves either no release or a deployed one. Helm refuses to touch one that is pending. */
  private async mend(): Promise<void> {
    const [latest] = this.history;
    if (!latest || latest.status === 'deployed') return;
    const good = latest.status.startsWith('uninstall') ? undefined : this.history.find(wasDeployed);
    if (good) await this.run('rollback', { args: [String(good.number), '--no-hooks'] });
    else await this.uninstall({ hooks: false });
  }

  private async restore(): Promise<void> {
    try {
      await this.refresh();
      await this.mend();
    } catch (error) {
      log.warn({ release: this.identity.name, reason: messageOf(error) }, 'could not roll an upgrade back');
    }
  }

  /** Helm's flag fails for a user who may not create namespaces, even if this one is there. */
  private async namespaceFlag(): Promise<string[]> {
    const ref = { apiVersion: 'v1', kind: 'Namespace', name: this.identity.namespace };
    const exists = await this.api.get(ref).catch((error: unknown) => {
      if (error instanceof PeerError && error.peerStatus === 403) return true;
      throw error;
    });
    return exists ? [] : ['--create-namespace'];
  }

  private async run(
    command: Parameters<Helm['run']>[0],
    call: Pick<HelmCall, 'source' | 'args'>,
  ): Promise<void> {
    const { name, namespace } = this.identity;
    await this.helm.run(command, this.api, { ...call, name, namespace, timeoutMs: this.timeoutMs });
    await this.refresh();
  }

  private async refresh(): Promise<void> {
    this.history = await historyOf(this.api, this.identity.namespace, this.identity.name);
  }
}

const wasDeployed = ({ status }: Revision): boolean => status === 'deployed' || status === 'superseded';
