export { appc } from './appc.app';
