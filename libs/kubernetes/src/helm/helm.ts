import { writeFile } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { Injectable } from '@nestjs/common';
import { DomainError, type Fields, Lifecycle, timings } from '@trunkline/runtime';
import type { ClusterApi } from '../clusters/cluster-api';
import { writeKubeconfig } from '../clusters/kubeconfig';
import { ProgramFailure, runProgram } from '../program';
import { KubernetesSettings } from '../settings';
import { Relay } from './relay';
import { inWorkFolder, sweepWorkFolders } from './work-folder';

/** What a release is made from. */
export interface Source {
  /** A packed chart. */
  chart: Buffer;
  /** A values file, which `values` override. */
  valuesFile?: string;
  values: Fields;
}

export interface HelmCall {
  name: string;
  namespace: string;
  source?: Source;
  args?: string[];
  /** For each hook. */
  timeoutMs?: number;
}

type Command = 'install' | 'upgrade' | 'rollback' | 'uninstall' | 'test';

const ADVICE = 'Install Helm 3.13 or later on the PATH, or set TRUNKLINE_HELM to where it is.';
const RENDER_MS = 60_000;
const MAX_REASON = 1500;

const helmSeconds = timings('helm_seconds', 'Runs of Helm', ['command']);

/** This process is shutting down. The work is left for the next, and has not failed. */
export class Stopping extends DomainError {
  constructor() {
    super('unavailable', 'The server is stopping; the work goes on when it is back');
  }
}

/** The helm program, of which only so many run at a time. */
@Injectable()
export class Helm {
  private major: Promise<number> | undefined;
  private free: number;
  private readonly waiting: (() => void)[] = [];
  private stopping = false;
  private readonly program: string;

  constructor(
    private readonly settings: KubernetesSettings,
    lifecycle: Lifecycle,
  ) {
    this.program = settings.helm.includes('/') ? resolve(settings.helm) : settings.helm;
    this.free = settings.helmProcesses;
    lifecycle.addWorker({ start: () => undefined, stop: () => Promise.resolve(void (this.stopping = true)) });
  }

  /** Resolves to Helm's major version, or says what to install. */
  check(): Promise<number> {
    return (this.major ??= this.askVersion().catch((error: unknown) => {
      this.major = undefined;
      throw error;
    }));
  }

  /** Renders a chart without a cluster. Hooks are left out. */
  async template(call: HelmCall, kubernetesVersion: string | undefined): Promise<string> {
    await this.check();
    const args = ['--no-hooks', ...(kubernetesVersion ? [`--kube-version=${kubernetesVersion}`] : [])];
    return this.inTurn(() => this.spawn('template', { ...call, args }, RENDER_MS));
  }

  async run(command: Command, api: ClusterApi, call: HelmCall): Promise<string> {
    const { timeoutMs = this.settings.timeoutMs } = call;
    // Helm 4 applies on the server by default, and would then refuse every field that a configuration has set.
    const clientSide = (await this.check()) >= 4 && ['install', 'upgrade', 'rollback'].includes(command);
    const args = [
      ...(call.args ?? []),
      `--timeout=${timeoutMs}ms`,
      // Helm spends half of its time on the OpenAPI documents, only to learn that the server checks fields itself.
      ...(call.source ? ['--disable-openapi-validation'] : []),
      ...(clientSide ? ['--server-side=false'] : []),
    ];
    return this.inTurn(async () => {
      const relay = new Relay(api);
      try {
        return await this.spawn(command, { ...call, args }, 2 * timeoutMs + RENDER_MS, await relay.open());
      } catch (error) {
        throw relay.failure ?? error;
      } finally {
        relay.close();
      }
    });
  }

  private async askVersion(): Promise<number> {
    void sweepWorkFolders().catch(() => undefined);
    const version = await runProgram(this.program, ['version', '--short'], {
      advice: ADVICE,
      timeoutMs: RENDER_MS,
    }).catch((error: unknown) => {
      if (error instanceof ProgramFailure) return error.message;
      throw error;
    });
    const [major = 0, minor = 0] = /^v(\d+)\.(\d+)/.exec(version)?.slice(1).map(Number) ?? [];
    if (major > 3 || (major === 3 && minor >= 13)) return major;
    throw new DomainError(
      'conflict',
      `${this.program} gives its version as "${version.trim().slice(0, 200)}". ${ADVICE}`,
    );
  }

  private async inTurn<Result>(work: () => Promise<Result>): Promise<Result> {
    if (this.free > 0) this.free--;
    else await new Promise<void>((proceed) => this.waiting.push(proceed));
    try {
      if (this.stopping) throw new Stopping();
      return await work();
    } finally {
      const next = this.waiting.shift();
      if (next) next();
      else this.free++;
    }
  }

  private spawn(command: string, call: HelmCall, timeoutMs: number, server?: string): Promise<string> {
    const { name, namespace, source } = call;
    return inWorkFolder(async (folder) => {
      const files = {
        kubeconfig: server && writeKubeconfig({ context: 'relay', namespace, cluster: { server }, user: {} }),
        'chart.tgz': source?.chart,
        'profile-values.yaml': source?.valuesFile,
      };
      for (const [file, content] of Object.entries(files))
        if (content) await writeFile(join(folder, file), content);
      // Values may be passwords, so they stay out of the arguments, which any user of the machine can read.
      const from = source
        ? ['./chart.tgz', ...(source.valuesFile ? ['--values=profile-values.yaml'] : []), '--values=-']
        : [];
      const kubeconfig = join(folder, 'kubeconfig');
      const timer = helmSeconds.startTimer({ command });
      try {
        return await runProgram(
          this.program,
          [command, name, ...from, ...(call.args ?? []), `--namespace=${namespace}`],
          {
            advice: ADVICE,
            timeoutMs,
            folder,
            // No cache can be made beneath a file, and one for a single run would only cost writes.
            environment: { ...homesIn(folder), KUBECONFIG: kubeconfig, KUBECACHEDIR: kubeconfig },
            input: source && JSON.stringify(source.values),
          },
        );
      } catch (error) {
        if (!(error instanceof ProgramFailure)) throw error;
        const reason = reasonIn(server ? error.message.replaceAll(server, '') : error.message);
        throw new DomainError('invalid', `helm ${command} of ${name} failed: ${reason}`);
      } finally {
        timer();
      }
    });
  }
}

/** Keeps the plugins and repositories of whoever runs this server away from Helm. */
const homesIn = (folder: string): Record<string, string> => ({
  HELM_CONFIG_HOME: folder,
  HELM_CACHE_HOME: folder,
  HELM_DATA_HOME: folder,
});

/** Warnings come before the error, and advice about flags after it. */
function reasonIn(output: string): string {
  return output
    .slice(Math.max(0, output.search(/^Error: /m)))
    .replace(/^Error: ([A-Z]+ FAILED: )?/, '')
    .replace(/Use --debug flag.*/s, '')
    .replace(/[\s\0]+/g, ' ')
    .trim()
    .slice(0, MAX_REASON)
    .toWellFormed();
}
