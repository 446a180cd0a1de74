export { sdc } from './sdc.app';
