import { Injectable } from '@nestjs/common';
import type { RequestCommand } from '@trunkline/contracts';
import { Database } from '@trunkline/database';
import { SoError } from '../errors';
import { Executor } from '../execution/executor';
import { RequestRepository, type StoredRequest } from './request.repository';

/** Holds, resumes and cancels running requests. Giving the same command twice does no harm. */
@Injectable()
export class RequestCommands {
  constructor(
    private readonly database: Database,
    private readonly requests: RequestRepository,
    private readonly executor: Executor,
  ) {}

  give(id: string, command: RequestCommand): Promise<StoredRequest> {
    return this.database.transaction(async (transaction) => {
      // The run's row first: its worker locks the two in that order too.
      await this.executor.tell(transaction, id, command);
      const request = await this.requests.lock(transaction, id);
      const obstacle = request ? obstacleTo(command, request) : 'it is unknown';
      if (!request || obstacle)
        throw new SoError('conflict', 'SVC2000', `Cannot ${command} the request ${id}: ${obstacle ?? ''}`);
      this.requests.setControl(transaction, id, command === 'resume' ? null : command);
      return request;
    });
  }
}

function obstacleTo(command: RequestCommand, request: StoredRequest): string | undefined {
  if (request.finishedAt) return 'it has ended';
  if (command !== 'cancel') return request.control === 'cancel' ? 'it is being cancelled' : undefined;
  if (request.action !== 'createInstance') return 'only a create can be undone';
  return request.noReturn ? `it has passed its point of no return, ${request.noReturn}` : undefined;
}
