export { gateway } from './gateway.app';
