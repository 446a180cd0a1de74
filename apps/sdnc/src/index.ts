export { sdnc } from './sdnc.app';
