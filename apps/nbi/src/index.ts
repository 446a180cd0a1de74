export { nbi } from './nbi.app';
