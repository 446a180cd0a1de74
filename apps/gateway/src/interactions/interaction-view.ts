import type { Fields } from '@trunkline/runtime';
import type { Contract } from '../payloads/contract';
import { contentFor } from '../payloads/incoming';
import { masked } from '../payloads/masking';
import { type Content, mediaIn } from '../specifications/operations';
import type { Interaction, ReceivedEvent } from './interaction';

export function viewOf(
  interaction: Interaction,
  contract: Contract,
  events: ReceivedEvent[],
  withSecrets: boolean,
): Fields {
  const {
    id,
    target,
    operationId,
    reference,
    state,
    effect,
    attempts,
    error,
    request,
    reply,
    event,
    speaksXml,
  } = interaction;
  const operation = contract.operations.get(operationId);
  const shown = (value: unknown, schema?: unknown): unknown =>
    withSecrets ? value : masked(contract.shapes, contract.shapes.of(schema), value);
  const payload = (content: Content | undefined, raw: unknown): Fields => {
    const schema = mediaIn(content)?.schema;
    const body = raw === undefined ? undefined : shown(raw, schema);
    return { body, xml: speaksXml && body !== undefined ? contract.xml.write(schema, body) : undefined };
  };
  const eventView = (each: { operationId: string; body: unknown }): Fields => ({
    operationId: each.operationId,
    ...payload(contract.operations.get(each.operationId)?.body?.content, each.body),
  });
  const heard = events.map((each) => ({ time: each.time, type: 'event', ...eventView(each) }));
  return {
    ...{ id, target, operationId, reference, state, effect, attempts, error },
    deadline: new Date(interaction.deadline).toISOString(),
    request: { parameters: shown(request.parameters), ...payload(operation?.body?.content, request.body) },
    reply: reply && {
      status: reply.status,
      headers: shown(reply.headers),
      ...payload(operation && contentFor(operation, reply.status), reply.body),
    },
    event: event && eventView(event),
    history: [...interaction.history, ...heard].sort((one, other) => one.time.localeCompare(other.time)),
  };
}
