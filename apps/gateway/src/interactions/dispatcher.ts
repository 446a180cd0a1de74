import { Injectable } from '@nestjs/common';
import { CallSlots, Lifecycle, Pump, withRequestId } from '@trunkline/runtime';
import { toWire } from '../payloads/outgoing';
import { TargetCaller } from '../targets/target-caller';
import { type Target, Targets } from '../targets/targets';
import { EventIntake } from './event-intake';
import { fallOut, type Interaction, record } from './interaction';
import { InteractionRepository } from './interaction.repository';
import { applyOutcome } from './outcome';

/** How long past a call's own limits its process is taken to be dead. A revoked token can cost four exchanges. */
const graceFor = ({ credentials }: Target, timeoutMs: number): number =>
  timeoutMs * (credentials?.type === 'oauth2' ? 4 : 1) + 2000;

const timeoutOf = ({ deadline }: Interaction, target: Target): number =>
  Math.max(1, Math.min(target.timeoutMs, deadline - Date.now()));

/**
 * Makes the calls. An interaction is stored as `calling` before its request leaves, so one that is found in that
 * state later is known to be in doubt. One that waits is only a row.
 */
@Injectable()
export class Dispatcher {
  private readonly slots = new CallSlots();
  private readonly pump: Pump<Interaction>;
  private stopping = false;

  constructor(
    private readonly interactions: InteractionRepository,
    private readonly targets: Targets,
    private readonly caller: TargetCaller,
    private readonly intake: EventIntake,
    lifecycle: Lifecycle,
  ) {
    this.pump = new Pump({
      name: 'gateway',
      concurrency: 512,
      batchSize: 16,
      claim: (limit) => interactions.claim(limit, this.slots.busy),
      handle: (interaction) => withRequestId(interaction.requestId, () => this.resume(interaction)),
      renew: (claimed) =>
        interactions.renew(
          claimed.filter(({ state, dueAt = 0 }) => state === 'queued' && dueAt <= Date.now()),
        ),
    });
    lifecycle.addWorker({
      start: () => this.pump.start(),
      stop: () => {
        this.stopping = true;
        return this.pump.stop().then(() => caller.close());
      },
    });
  }

  /** Stores a new interaction. With `atOnce` and a free slot, it also makes the first attempt. False if the id is taken. */
  async start(interaction: Interaction, target: Target, atOnce: boolean): Promise<boolean> {
    if (!atOnce || this.stopping || !this.slots.tryTake(target.name, target.concurrency)) {
      const added = await this.interactions.add(interaction);
      this.pump.wake();
      return added;
    }
    return this.attempt(interaction, target, () => this.interactions.add(interaction));
  }

  private async resume(interaction: Interaction): Promise<void> {
    const target = await this.targets.find(interaction.target);
    const operation = target?.contract.operations.get(interaction.operationId);
    if (interaction.state === 'waiting') {
      if (await this.intake.settle(interaction)) return;
      if (Date.now() >= interaction.deadline)
        fallOut(
          interaction,
          `${interaction.target} did not send ${interaction.waitFor?.event ?? 'the awaited event'} by the deadline`,
        );
    } else if (!target || !operation) {
      if (interaction.state === 'calling') interaction.effect = 'unknown';
      fallOut(
        interaction,
        `The target ${interaction.target} is no longer bound, or no longer has ${interaction.operationId}`,
      );
    } else if (interaction.state === 'calling') {
      applyOutcome(interaction, target, operation, {
        failure: `The gateway stopped during its call to ${target.name}`,
        sent: true,
        isTransient: true,
      });
    } else {
      await this.slots.take(target.name, target.concurrency);
      if (!this.stopping && Date.now() < interaction.deadline) {
        await this.attempt(interaction, target, () => this.interactions.save(interaction));
        return;
      }
      this.release(target);
      if (!this.stopping) fallOut(interaction, `The deadline passed before ${target.name} could be called`);
    }
    await this.store(interaction);
  }

  /** Gives back the slot that the caller has taken. */
  private async attempt(
    interaction: Interaction,
    target: Target,
    announce: () => Promise<boolean>,
  ): Promise<boolean> {
    try {
      const operation = target.contract.operations.get(interaction.operationId);
      if (!operation) throw new Error(`${target.name} has no ${interaction.operationId}`);
      const request = toWire(target.contract, operation, interaction.request);
      request.headers['x-correlation-id'] = interaction.id;
      if (target.idempotencyHeader) request.headers[target.idempotencyHeader.toLowerCase()] = interaction.id;
      const timeoutMs = timeoutOf(interaction, target);
      Object.assign(interaction, {
        state: 'calling',
        attempts: interaction.attempts + 1,
        dueAt: Date.now() + graceFor(target, timeoutMs),
      });
      record(interaction, 'call', { method: request.method, url: target.url + operation.path });
      if (!(await announce())) return false;
      applyOutcome(interaction, target, operation, await this.caller.call(target, request, timeoutMs));
    } finally {
      this.release(target);
    }
    await this.store(interaction);
    // An event that came before the reply has been kept.
    if (interaction.state === 'waiting') await this.intake.settle(interaction);
    return true;
  }

  private release({ name }: Target): void {
    if (this.slots.release(name)) this.pump.wake();
  }

  private async store(interaction: Interaction): Promise<void> {
    await this.interactions.save(interaction);
    if (interaction.dueAt !== undefined) this.pump.wakeIn(interaction.dueAt - Date.now());
  }
}
