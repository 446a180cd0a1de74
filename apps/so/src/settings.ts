import { Injectable } from '@nestjs/common';
import { KubernetesSettings } from '@trunkline/kubernetes';
import { Environment, type RetryPolicy } from '@trunkline/runtime';

@Injectable()
export class SoSettings {
  readonly retry: RetryPolicy;
  readonly stackTimeoutMs: number;
  readonly workloadTimeoutMs: number;

  constructor(environment: Environment) {
    this.retry = { retries: 5, baseMs: environment.integer('TRUNKLINE_SO_RETRY_BASE_MS', 10_000) };
    this.stackTimeoutMs = environment.integer('TRUNKLINE_SO_STACK_TIMEOUT_MS', 3_600_000, { min: 1 });
    this.workloadTimeoutMs = new KubernetesSettings(environment).timeoutMs;
  }
}
