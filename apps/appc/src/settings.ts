import { Injectable } from '@nestjs/common';
import { Environment, type RetryPolicy } from '@trunkline/runtime';

@Injectable()
export class AppcSettings {
  /** The only folder from which `reqExecSLSFile` reads. */
  readonly slsFolder: string | undefined;
  /** For `withRetry`. The pauses do not grow. */
  readonly reconnect: RetryPolicy;

  constructor(environment: Environment) {
    this.slsFolder = environment.text('TRUNKLINE_APPC_SLS_DIR');
    const pauseMs = environment.integer('TRUNKLINE_APPC_RETRY_MS', 60_000);
    this.reconnect = { retries: 5, baseMs: pauseMs, maxMs: pauseMs };
  }
}
