import { Injectable } from '@nestjs/common';
import type { NameReply } from '@trunkline/contracts';
import { lostRace } from '@trunkline/database';
import { asBoolean, asRecord, DomainError } from '@trunkline/runtime';
import { PolicyService } from '../policies/policy.service';
import { type Element, fieldOf, readElements } from './element';
import { InventoryCheck } from './inventory-check';
import { NameBatch } from './name-batch';
import { NameRepository } from './name.repository';

const MAX_ROUNDS = 200;

/**
 * Names are worked out without a lock, since that includes a call to A&AI, and unique indexes decide between rivals.
 * The loser works its request out again. Losers take turns, or each round would have only one winner among many.
 */
@Injectable()
export class NamingService {
  private turns: Promise<unknown> = Promise.resolve();
  private waiting = 0;

  constructor(
    private readonly repository: NameRepository,
    private readonly policies: PolicyService,
    private readonly inventory: InventoryCheck,
  ) {}

  async assign(body: unknown): Promise<NameReply[]> {
    const elements = readElements(body);
    const useDb = asBoolean(fieldOf(asRecord(body), 'useDb'));
    // While some are taking turns, a newcomer must not keep overtaking them.
    const replies = this.waiting === 0 ? await this.attempt(elements, useDb) : undefined;
    return replies ?? this.takeTurn(elements, useDb);
  }

  release(body: unknown): Promise<NameReply[]> {
    return this.repository.release(readElements(body).map(({ key }) => key));
  }

  private takeTurn(elements: Element[], useDb: boolean | undefined): Promise<NameReply[]> {
    this.waiting++;
    const turn = this.turns.then(async () => {
      for (let round = 0; round < MAX_ROUNDS; round++) {
        const replies = await this.attempt(elements, useDb);
        if (replies) return replies;
      }
      throw new DomainError('unavailable', 'Too many other requests want the same names; try again');
    });
    this.turns = turn.catch(() => undefined).finally(() => this.waiting--);
    return turn;
  }

  /** Undefined if a rival was quicker. */
  private async attempt(elements: Element[], useDb: boolean | undefined): Promise<NameReply[] | undefined> {
    const keys = elements.map(({ key }) => key);
    const held = await this.repository.heldUnder(keys);
    const batch = new NameBatch(
      elements,
      held,
      (name) => this.policies.find(name, useDb),
      this.repository,
      this.inventory,
    );
    try {
      const replies: NameReply[] = [];
      for (const element of elements) {
        const { key, resourceName, chosen } = element;
        const { name } = await batch.nameFor(element);
        const confirmation = chosen ? { [key]: 'Resource value updated successfully' } : {};
        replies.push({
          ...confirmation,
          'external-key': key,
          'resource-name': resourceName,
          'resource-value': name,
        });
      }
      await this.repository.store(batch.newRows, batch.replacedIds);
      return replies;
    } catch (error) {
      if (lostRace(error)) return undefined;
      // A name that looks taken may have been taken a moment ago by a repeat of this very request.
      const clash = error instanceof DomainError && error.kind === 'conflict';
      if (
        clash &&
        (await this.repository.heldUnder(keys)).some(({ id }) => !held.some((row) => row.id === id))
      )
        return undefined;
      throw error;
    }
  }
}
