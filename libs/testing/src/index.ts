export { Api } from './api';
export * from './orders';
export { plainPackage, serverTemplate } from './packages';
export { endProcess } from './processes';
export { INSTANCES, modelInfoOf, soRequest } from './so-requests';
export { type Notification, serve, startFaultProxy, startListener } from './servers';
export * from './standard-orders';
export { temporaryFolder, TestPlatform, trunkline } from './test-platform';
export { until } from './until';
