export { EventBus } from './event-bus';
export { type FailedMessage, FailedMessages } from './failed-messages';
export { kafkaJs } from './kafka/client';
export { enqueue, QueueWorker } from './ordered-queue';
export { ParkedMessages } from './parked';
export { ParkedController } from './parked.controller';
export { eventsSchema } from './schema';
