import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { checkExpression } from '@trunkline/expressions';
import { currentRequestId, DomainError, type Fields, InvalidInput } from '@trunkline/runtime';
import { checkedPayload } from '../payloads/outgoing';
import { Specifications } from '../specifications/specifications';
import { type Target, Targets } from '../targets/targets';
import { Dispatcher } from './dispatcher';
import { listenerNamed } from './event-intake';
import { end, type Interaction } from './interaction';
import { viewOf } from './interaction-view';
import type { InteractionInput } from './interaction.dto';
import { type InteractionFilter, InteractionRepository } from './interaction.repository';

@Injectable()
export class Interactions {
  constructor(
    private readonly repository: InteractionRepository,
    private readonly specifications: Specifications,
    private readonly targets: Targets,
    private readonly dispatcher: Dispatcher,
  ) {}

  /** Nothing is stored or sent unless the request fits the contract. */
  async start(
    input: InteractionInput,
    atOnce: boolean,
  ): Promise<{ interaction: Interaction; isNew: boolean }> {
    const { id = randomUUID(), operationId, waitFor, reference, notify, xml, body } = input;
    if (!/^[\w.:-]+$/.test(id))
      throw new InvalidInput([{ path: 'id', message: 'must be letters, digits, dots, colons and dashes' }]);
    if (xml !== undefined && body !== undefined)
      throw new InvalidInput([{ path: 'xml', message: 'cannot be given beside body' }]);
    const target = await this.targets.get(input.target, 'invalid');
    const operation = target.contract.operations.get(operationId);
    if (!operation)
      throw new InvalidInput([
        {
          path: 'operationId',
          message: `must be one of ${[...target.contract.operations.keys()].join(', ')}`,
        },
      ]);
    await checkWait(target, waitFor);

    const interaction: Interaction = {
      ...{ id, operationId, reference, notify, waitFor },
      target: target.name,
      specification: target.specification,
      version: target.version,
      state: 'queued',
      effect: 'none',
      request: checkedPayload(
        target.contract,
        operation,
        { parameters: input.parameters ?? {}, body, xml },
        target.unknownOutgoing,
      ),
      requestId: currentRequestId(),
      speaksXml: xml !== undefined,
      deadline: Date.now() + (input.deadlineMs ?? target.deadlineMs),
      // Slightly in the past, so that it is due by the database's clock too.
      dueAt: Date.now() - 1000,
      attempts: 0,
      history: [],
      revision: 0,
    };
    if (await this.dispatcher.start(interaction, target, atOnce)) return { interaction, isNew: true };
    const first = await this.get(id);
    if (first.target !== target.name || first.operationId !== operationId)
      throw new DomainError('conflict', `The id ${id} was used for ${first.operationId} of ${first.target}`);
    return { interaction: first, isNew: false };
  }

  async get(id: string): Promise<Interaction> {
    const interaction = await this.repository.find(id);
    if (!interaction) throw new DomainError('notFound', `There is no interaction ${id}`);
    return interaction;
  }

  /** Stops retrying and waiting. A call that is under way cannot be taken back, and goes on. */
  async cancel(id: string): Promise<Interaction> {
    for (;;) {
      const interaction = await this.get(id);
      if (interaction.state !== 'queued' && interaction.state !== 'waiting') return interaction;
      end(interaction, 'cancelled');
      if (await this.repository.save(interaction)) return interaction;
    }
  }

  async list(filter: InteractionFilter, withSecrets: boolean): Promise<Fields[]> {
    return Promise.all((await this.repository.list(filter)).map((each) => this.view(each, withSecrets)));
  }

  async view(interaction: Interaction, withSecrets: boolean, withEvents = false): Promise<Fields> {
    const contract = await this.specifications.contract(interaction.specification, interaction.version);
    return viewOf(
      interaction,
      contract,
      withEvents ? await this.repository.eventsOf(interaction.id) : [],
      withSecrets,
    );
  }
}

async function checkWait(
  target: Target,
  { event, when, failWhen }: InteractionInput['waitFor'] = {},
): Promise<void> {
  if (event !== undefined && !listenerNamed(target, event))
    throw new InvalidInput([{ path: 'waitFor.event', message: `is no listener of ${target.name}` }]);
  if (when !== undefined) await checkExpression(when, 'waitFor.when');
  if (failWhen !== undefined) await checkExpression(failWhen, 'waitFor.failWhen');
}
