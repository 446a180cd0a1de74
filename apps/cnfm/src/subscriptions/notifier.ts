import { randomUUID } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { Transaction } from '@trunkline/database';
import { Subscribers } from '@trunkline/kubernetes';
import type { Instance } from '../instances/instance';
import { instanceLink, operationLink, subscriptionLink } from '../links';
import { isRunning, type Operation } from '../operations/operation';
import { matches, type NotificationType, SCOPE, type Subscription } from './subscription';

/** Queues notifications in the transaction of what they are about. */
@Injectable()
export class Notifier {
  constructor(private readonly subscribers: Subscribers) {}

  identifier(transaction: Transaction, type: NotificationType, instance: Instance): Promise<void> {
    return this.send(transaction, type, instance);
  }

  operation(transaction: Transaction, instance: Instance, operation: Operation): Promise<void> {
    return this.send(transaction, 'AsLcmOperationOccurrenceNotification', instance, operation);
  }

  private async send(
    transaction: Transaction,
    type: NotificationType,
    instance: Instance,
    operation?: Operation,
  ): Promise<void> {
    const notification = {
      id: randomUUID(),
      notificationType: type,
      timeStamp: new Date(),
      asInstanceId: instance.id,
    };
    for (const { id, details } of await this.subscribers.list<Subscription>(SCOPE, {}, transaction)) {
      const { filter = {}, origin, verbosity } = details;
      if (!matches(filter, type, instance, operation)) continue;
      this.subscribers.send(transaction, SCOPE, id, {
        ...notification,
        subscriptionId: id,
        ...(operation && {
          notificationStatus: isRunning(operation) ? 'START' : 'RESULT',
          operationState: operation.state,
          operation: operation.type,
          isAutomaticInvocation: false,
          asLcmOpOccId: operation.id,
          verbosity,
          error: verbosity === 'FULL' ? operation.course.error : undefined,
        }),
        _links: {
          asInstance: instanceLink(origin, instance.id),
          subscription: subscriptionLink(origin, id),
          asLcmOpOcc: operation && operationLink(origin, operation.id),
        },
      });
    }
  }
}
