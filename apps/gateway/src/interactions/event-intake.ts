import { Injectable } from '@nestjs/common';
import { evaluateExpression } from '@trunkline/expressions';
import { asRecord, asText, DomainError, log, messageOf } from '@trunkline/runtime';
import { readIncoming, type Received } from '../payloads/incoming';
import type { Operation } from '../specifications/operations';
import { type Target, Targets } from '../targets/targets';
import { end, fallOut, type Interaction, type ReceivedEvent } from './interaction';
import { InteractionRepository } from './interaction.repository';

const typeOf = ({ path }: Operation): string => path.slice(path.lastIndexOf('/') + 1);

/** By its operation id, or by the event type that ends its path. */
export const listenerNamed = ({ contract }: Target, name: string): Operation | undefined =>
  [...contract.operations.values()].find(
    (each) => each.id === name || (each.isListener && typeOf(each).toLowerCase() === name.toLowerCase()),
  );

/** Takes the events that targets send, and ends the interactions that wait for them. */
@Injectable()
export class EventIntake {
  constructor(
    private readonly interactions: InteractionRepository,
    private readonly targets: Targets,
  ) {}

  /** `path` is the listener's in the specification. Without one, the event's `eventType` says which it is. Resolves to the status to answer with. */
  async receive(
    targetName: string,
    path: string,
    received: Received,
    correlationHeader: string | undefined,
  ): Promise<number> {
    try {
      return await this.accept(await this.targets.get(targetName), path, received, correlationHeader);
    } catch (error) {
      log.warn({ target: targetName, path, reason: messageOf(error) }, 'an event was refused');
      throw error;
    }
  }

  /** Ends a waiting interaction if one of its events is the one. False if none is. */
  async settle(interaction: Interaction): Promise<boolean> {
    for (const event of await this.interactions.eventsOf(interaction.id)) {
      if (!(await judge(interaction, event))) continue;
      if (await this.interactions.save(interaction)) return true;
      const current = await this.interactions.find(interaction.id);
      return current?.state === 'waiting' ? this.settle(current) : true;
    }
    return false;
  }

  private async accept(
    target: Target,
    path: string,
    received: Received,
    correlationHeader: string | undefined,
  ): Promise<number> {
    const options = { direction: 'request', unknownData: target.unknownIncoming } as const;
    const envelope = asRecord(readIncoming(target.contract, undefined, received, options).body);
    const operation = path
      ? [...target.contract.operations.values()].find(
          (each) => each.method === 'POST' && each.path.toLowerCase() === path.toLowerCase(),
        )
      : listenerNamed(target, asText(envelope.eventType) ?? '');
    if (!operation)
      throw new DomainError(
        'notFound',
        `The specification of ${target.name} has no listener for ${path || (asText(envelope.eventType) ?? 'an event without an eventType')}`,
      );
    const { body, faults } = readIncoming(target.contract, operation.body?.content, received, options);
    if (faults.length > 0)
      throw new DomainError('invalid', `The event does not fit ${operation.id}: ${faults.join('; ')}`);

    // A sender may put an id of its own into the header, so the payload's is tried too.
    const ids = [correlationHeader, asText(envelope.correlationId)].filter((id) => id !== undefined);
    if (ids.length === 0)
      throw new DomainError(
        'invalid',
        'The event has neither an X-Correlation-ID header nor a correlationId',
      );
    const found = (await Promise.all(ids.map((id) => this.interactions.find(id)))).find(
      (each) => each?.target === target.name,
    );
    if (!found)
      throw new DomainError('notFound', `No interaction with ${target.name} has the id ${ids.join(' or ')}`);

    await this.interactions.addEvent(found.id, {
      operationId: operation.id,
      type: typeOf(operation),
      body,
      time: new Date().toISOString(),
    });
    // Read again: either this sees the reply, or whoever stores the reply sees this event.
    const current = await this.interactions.find(found.id);
    if (current?.state === 'waiting') await this.settle(current);
    return Number(Object.keys(operation.responses).find((status) => /^2\d\d$/.test(status)) ?? 204);
  }
}

/** Ends the interaction if this is its event. */
async function judge(interaction: Interaction, { operationId, type, body }: ReceivedEvent): Promise<boolean> {
  const { event: wanted, when, failWhen } = interaction.waitFor ?? {};
  if (wanted !== undefined && wanted !== operationId && wanted.toLowerCase() !== type.toLowerCase())
    return false;
  const input = { event: body, reply: interaction.reply?.body, request: interaction.request.body };
  try {
    const failure = failWhen !== undefined && (await evaluateExpression(failWhen, input, 'waitFor.failWhen'));
    if (!failure && when !== undefined && !(await evaluateExpression(when, input, 'waitFor.when')))
      return false;
    interaction.event = { operationId, body };
    if (!failure) end(interaction, 'completed');
    else
      fallOut(
        interaction,
        `${interaction.target} reported a failure: ${typeof failure === 'string' ? failure : failWhen}`,
      );
  } catch (error) {
    fallOut(interaction, messageOf(error));
  }
  return true;
}
