import { Injectable } from '@nestjs/common';
import { PeerError, SoClient } from '@trunkline/clients';
import type { OrchestrationRequest } from '@trunkline/contracts';
import { DomainError, isTransient, log, messageOf } from '@trunkline/runtime';
import { v5 as nameBasedUuid } from 'uuid';
import { Specifications } from '../catalog/specifications';
import { NbiSettings } from '../settings';
import { messages } from './messages';
import { deletes, type Order, type OrderItem, type Work } from './order';
import type { OrderChanges } from './order-changes';
import { createRequest, deleteRequest } from './so-requests';

const SEND_AGAIN_MS = 1000;
/** SO's events are what moves an item. Asking is the safety net, and the only way with ONAP's own SO. */
const ASK_AGAIN_MS = 30_000;
const PARALLEL_CALLS = 8;
const RUNNING_STATES = ['IN_PROGRESS', 'PENDING', 'WAIT_COMPLETION_NOTIF', 'PENDING_MANUAL_TASK'];

/** The same for each try, so that SO recognises a repeat. Orders in flight rely on it never changing. */
const requestIdOf = (order: Order, item: OrderItem, work: Work): string =>
  nameBasedUuid(`${order.id} ${item.id} ${work.phase}`, 'c0a5a1de-6f0b-4c3e-8a47-2b9d5e7f1c36');

/** Takes the items of an accepted order through SO, each once those that it relies on are complete. */
@Injectable()
export class Fulfilment {
  constructor(
    private readonly so: SoClient,
    private readonly specifications: Specifications,
    private readonly settings: NbiSettings,
  ) {}

  /** Does all that can be done now. */
  async advance(
    changes: OrderChanges,
    news: readonly OrchestrationRequest[],
    stopping: AbortSignal,
  ): Promise<void> {
    const { order } = changes;
    for (const item of order.items) {
      for (const request of news) {
        if (item.work && request.requestId === requestIdOf(order, item, item.work))
          this.apply(changes, item, item.work, request);
      }
    }
    // Fixed now, or an item that is told to wait a second would be due again before slow neighbours are through.
    const now = Date.now();
    for (;;) {
      while (this.startOrFailWaiting(changes));
      const due = order.items.filter(({ work }) => work && work.dueAt <= now).slice(0, PARALLEL_CALLS);
      if (due.length === 0 || stopping.aborted) {
        changes.settle();
        return;
      }
      await Promise.all(due.map((item) => this.contactSo(changes, item)));
    }
  }

  /** Whether any item changed. */
  private startOrFailWaiting(changes: OrderChanges): boolean {
    const byId = new Map(changes.order.items.map((item) => [item.id, item]));
    let changed = false;
    for (const item of changes.order.items.filter(({ state }) => state === 'acknowledged')) {
      const reliedOn = item.reliesOn.flatMap((id) => byId.get(id) ?? []);
      const failed = reliedOn.find(({ state }) => state === 'failed');
      if (failed) changes.setItemState(item, 'failed', messages.dependencyFailed(failed.id));
      else if (item.action === 'noChange') changes.setItemState(item, 'completed');
      else if (reliedOn.every(({ state }) => state === 'completed')) {
        item.work = {
          phase: deletes(item) ? 'delete' : 'create',
          accepted: false,
          dueAt: 0,
          deadline: Date.now() + this.settings.itemTimeoutMs,
        };
        changes.setItemState(item, 'inProgress');
      }
      changed ||= item.state !== 'acknowledged';
    }
    return changed;
  }

  private async contactSo(changes: OrderChanges, item: OrderItem): Promise<void> {
    const { work } = item;
    if (!work) return;
    const requestId = requestIdOf(changes.order, item, work);
    try {
      if (!work.accepted && (await this.send(changes.order, item, work, requestId))) {
        this.askLater(work);
        return;
      }
      const request = await this.so.request(requestId);
      if (!request) throw new DomainError('notFound', `SO no longer knows the request ${requestId}`);
      this.apply(changes, item, work, request);
    } catch (error) {
      if (!(error instanceof DomainError)) throw error;
      const locked = error instanceof PeerError && error.peerStatus === 409;
      const nameInUse =
        work.phase === 'create' && (locked || /serviceinstance already exists/i.test(error.message));
      if (nameInUse) {
        changes.setItemState(item, 'failed', messages.nameInUse());
        return;
      }
      // A delete waits its turn behind other work on the service.
      if (!locked && !isTransient(error)) {
        changes.setItemState(
          item,
          'failed',
          messages.refusedBySo(error instanceof PeerError ? error.detail : error.message),
        );
        return;
      }
      log.warn(
        { order: changes.order.id, item: item.id, reason: messageOf(error) },
        'item is waiting for SO',
      );
      const waited = Date.now() - (work.deadline - this.settings.itemTimeoutMs);
      work.dueAt = Date.now() + Math.min(SEND_AGAIN_MS + waited / 4, ASK_AGAIN_MS);
    }
    if (item.work === work && Date.now() >= work.deadline)
      changes.setItemState(item, 'failed', messages.timedOut());
  }

  /** False if SO had the request already, from a turn that ended before it could note that. */
  private async send(order: Order, item: OrderItem, work: Work, requestId: string): Promise<boolean> {
    const specification = await this.specifications.find(item.service.specification.id);
    if (!specification) throw new DomainError('notFound', 'The specification has left the catalog');
    try {
      const { instanceId } = await (work.phase === 'create'
        ? this.so.createService(requestId, createRequest(order, item, specification, this.settings))
        : this.so.deleteService(requestId, item.service.id ?? '', deleteRequest(order, item, specification)));
      item.service.id = instanceId;
      return true;
    } catch (error) {
      if (error instanceof PeerError && error.detail.startsWith(`RequestId: ${requestId} already exists`))
        return false;
      throw error;
    }
  }

  private apply(
    changes: OrderChanges,
    item: OrderItem,
    work: Work,
    { requestStatus, instanceReferences }: OrchestrationRequest,
  ): void {
    const { requestState, statusMessage = requestState, percentProgress = 0 } = requestStatus;
    item.service.id = instanceReferences?.serviceInstanceId ?? item.service.id;
    item.service.name ??= instanceReferences?.serviceInstanceName;
    if (RUNNING_STATES.includes(requestState)) {
      const overall =
        item.action === 'modify'
          ? (percentProgress + (work.phase === 'create' ? 100 : 0)) / 2
          : percentProgress;
      item.progress = Math.max(item.progress, Math.min(Math.floor(overall), 99));
      this.askLater(work);
    } else if (!requestState.startsWith('COMPLETE')) {
      changes.setItemState(item, 'failed', messages.orchestrationFailed(statusMessage));
    } else if (item.action === 'modify' && work.phase === 'delete') {
      item.work = { ...work, phase: 'create', accepted: false, dueAt: 0 };
    } else {
      changes.setItemState(item, 'completed');
    }
  }

  private askLater(work: Work): void {
    work.accepted = true;
    work.dueAt = Math.min(Date.now() + ASK_AGAIN_MS, work.deadline);
  }
}
