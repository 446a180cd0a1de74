export { EventBus } from './event-bus';
export { kafkaJs } from './kafka/client';
export { enqueue, QueueWorker } from './ordered-queue';
export { ParkedMessages } from './parked';
export { ParkedController } from './parked.controller';
export { eventsSchema } from './schema';
