import { hash } from 'node:crypto';
import { DomainError } from '@trunkline/runtime';
import { refusal } from '../errors';
import type { Operation } from '../policies/operations';
import type { Sequence } from '../policies/sequence';
import { MAX_NAME_LENGTH } from './element';
import type { InventoryCheck } from './inventory-check';
import { type NameRepository, type NameRow, TAKEN_IN_INVENTORY } from './name.repository';

/** A recipe with its values found: everything but the sequence number is known. */
export interface Pattern {
  type: string;
  /** For messages: "policy P and naming-type T". */
  origin: string;
  /** The text around the sequence. It differs from call to call if `varies`. */
  text(): { before: string; after: string };
  varies: boolean;
  sequence: Sequence | undefined;
  operation: Operation;
}

type FreeName = Pick<NameRow, 'type' | 'name' | 'counter' | 'sequence'>;

const MAX_ATTEMPTS = 50;
/** A counter without history that meets a taken name is probably among names that were chosen by hand. */
const JUMPS = [10, 40, 50];

/** Finds a name that fits a pattern and is neither held, in the inventory, nor planned by the same request. */
export class NameFinder {
  constructor(
    private readonly repository: NameRepository,
    private readonly inventory: InventoryCheck,
    private readonly planned: readonly NameRow[],
  ) {}

  async find(pattern: Pattern): Promise<FreeName> {
    const { type, origin, sequence } = pattern;
    const tried: number[] = [];
    for (let attempt = 0; attempt < MAX_ATTEMPTS; attempt++) {
      const { before, after } = pattern.text();
      const candidate: FreeName = { type, name: before + after };
      if (sequence) {
        candidate.counter = hash('sha256', JSON.stringify([before, after])).slice(0, 32);
        candidate.sequence = await this.nextNumber(candidate.counter, sequence, tried);
        candidate.name = before + sequence.format(candidate.sequence) + after;
        tried.push(candidate.sequence);
      }
      candidate.name = pattern.operation(candidate.name);
      if (candidate.name === '' || Buffer.byteLength(candidate.name) > MAX_NAME_LENGTH) {
        throw refusal(`The name for ${origin} is empty or longer than ${MAX_NAME_LENGTH} bytes`);
      }

      const obstacle = await this.obstacleTo(candidate);
      if (!obstacle) return candidate;
      if (!sequence && !pattern.varies) {
        const message = `Could not generate a valid name successfully for ${origin}. ${obstacle} Name validation failed`;
        throw new DomainError('conflict', message);
      }
    }
    throw new DomainError(
      'conflict',
      `Could not generate a name successfully for ${origin} even after ${MAX_ATTEMPTS} attempts.`,
    );
  }

  private async obstacleTo(candidate: FreeName): Promise<'DB' | 'AAI' | undefined> {
    const { type, name } = candidate;
    if (this.planned.some((row) => row.type === type && row.name === name)) return 'DB';
    if (await this.repository.holderOf(type, name)) return 'DB';
    if (!(await this.inventory.has(type, name))) return undefined;
    // Remembered so that the counter moves past it. Without a counter, asking again next time is right.
    if (candidate.counter)
      await this.repository.storeIfFree({
        ...candidate,
        key: TAKEN_IN_INVENTORY,
        resourceName: '',
        ordinal: 0,
      });
    return 'AAI';
  }

  private async nextNumber(counter: string, sequence: Sequence, tried: number[]): Promise<number> {
    const planned = this.planned.flatMap((row) => (row.counter === counter ? (row.sequence ?? []) : []));
    const highest = Math.max((await this.repository.highest(counter)) ?? -Infinity, ...planned);
    const last = Math.max(highest, ...tried);
    if (highest === -Infinity && tried.length > 0) {
      const jumped = last + (JUMPS[tried.length - 1] ?? 100);
      if (jumped <= sequence.max) return jumped;
    }
    const next = last === -Infinity ? sequence.start : last + sequence.increment;
    if (next <= sequence.max) return next;

    const released = await this.repository.highestReleased(counter, sequence, [...planned, ...tried]);
    if (released !== undefined) return released;
    throw new DomainError(
      'conflict',
      'Name generation failed since all available sequence numbers are already used.',
    );
  }
}
