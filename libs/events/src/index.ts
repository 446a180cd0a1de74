export { EventBus } from './event-bus';
export { enqueue, QueueWorker } from './ordered-queue';
export { ParkedMessages } from './parked';
export { ParkedController } from './parked.controller';
export { eventsSchema } from './schema';
