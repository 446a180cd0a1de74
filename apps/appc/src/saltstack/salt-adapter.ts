import { readFile, realpath } from 'node:fs/promises';
import { basename, resolve, sep } from 'node:path';
import { Injectable } from '@nestjs/common';
import { DomainError, messageOf } from '@trunkline/runtime';
import type { SaltServer } from '../configuration/configuration.dto';
import { AppcSettings } from '../settings';
import { AdapterFailure, CODES, judge, type SaltResult } from './result';
import { stateCommand, statePath, type StateRun } from './salt-command';
import { SshSessions } from './ssh-sessions';

export interface Patience {
  /** In seconds. */
  timeout?: number;
  withRetry?: boolean;
}

const MAX_TIMEOUT_SECONDS = 86_400;

const limitsOf = ({ timeout = 120, withRetry = false }: Patience) => ({
  timeoutMs: Math.min(timeout, MAX_TIMEOUT_SECONDS) * 1000,
  withRetry,
});

/** Whatever goes wrong in a call of the adapter is a result with its code. */
export async function asResult(work: () => Promise<SaltResult>): Promise<SaltResult> {
  try {
    return await work();
  } catch (error) {
    if (error instanceof AdapterFailure) return { code: error.code, message: error.message };
    if (error instanceof DomainError) return { code: CODES.badRequest, message: error.message };
    throw error;
  }
}

@Injectable()
export class SaltAdapter {
  constructor(
    private readonly sessions: SshSessions,
    private readonly settings: AppcSettings,
  ) {}

  /** The line goes to the shell as it is. */
  async command(
    server: SaltServer,
    command: string,
    isStateRun: boolean,
    patience: Patience,
  ): Promise<SaltResult> {
    return judge(await this.sessions.run(server, { files: [], command, ...limitsOf(patience) }), isStateRun);
  }

  async state(server: SaltServer, run: StateRun, patience: Patience): Promise<SaltResult> {
    const files = Object.entries(run.files).map(([name, content]): [string, string | Buffer] => [
      statePath(server, name),
      content,
    ]);
    return judge(
      await this.sessions.run(server, { files, command: stateCommand(server, run), ...limitsOf(patience) }),
      true,
    );
  }

  /** Uploads a state file from the configured folder, and applies it. */
  async stateFile(
    server: SaltServer,
    file: string,
    run: Omit<StateRun, 'slsName'>,
    patience: Patience,
  ): Promise<SaltResult> {
    const slsName = basename(file);
    return this.state(
      server,
      { ...run, slsName, files: { ...run.files, [slsName]: await this.read(file) } },
      patience,
    );
  }

  private async read(file: string): Promise<Buffer> {
    const { slsFolder } = this.settings;
    try {
      if (!slsFolder) throw new Error('TRUNKLINE_APPC_SLS_DIR is not set');
      if (!/^[\w-]+\.sls$/.test(basename(file)))
        throw new Error('its name must be letters, digits and dashes, and end in .sls');
      const folder = await realpath(slsFolder);
      const path = await realpath(resolve(folder, file)).catch(() => '');
      if (!path.startsWith(folder + sep)) throw new Error('it is not in TRUNKLINE_APPC_SLS_DIR');
      return await readFile(path);
    } catch (error) {
      throw new AdapterFailure(CODES.badFile, `${file} cannot be used: ${messageOf(error)}`);
    }
  }
}
