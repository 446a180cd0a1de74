export { Api } from './api';
export * from './orders';
export { type Notification, serve, startFaultProxy, startListener } from './servers';
export { temporaryFolder, TestPlatform, trunkline } from './test-platform';
export { until } from './until';
