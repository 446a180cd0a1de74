export { cps } from './cps.app';
