import { Injectable } from '@nestjs/common';
import { Environment, SettingError } from '@trunkline/runtime';

const PERMISSIONS = ['exec', 'files'] as const;
export type Permission = (typeof PERMISSIONS)[number];

@Injectable()
export class KubernetesSettings {
  readonly helm: string;
  readonly helmProcesses: number;
  /** For a release's hooks, and again for its objects to become ready or to go. */
  readonly timeoutMs: number;
  readonly kubeconfigMay: Permission[];

  constructor(environment: Environment) {
    this.helm = environment.text('TRUNKLINE_HELM') ?? 'helm';
    this.helmProcesses = environment.integer('TRUNKLINE_HELM_PROCESSES', 8, { min: 1, max: 256 });
    this.timeoutMs = environment.integer('TRUNKLINE_KUBERNETES_TIMEOUT_MS', 600_000, { min: 1000 });
    this.kubeconfigMay = environment.list('TRUNKLINE_KUBECONFIG_ALLOW').map((word) => {
      const permission = PERMISSIONS.find((each) => each === word.toLowerCase());
      if (permission) return permission;
      throw new SettingError('TRUNKLINE_KUBECONFIG_ALLOW', `takes exec and files, not "${word}"`);
    });
  }
}
