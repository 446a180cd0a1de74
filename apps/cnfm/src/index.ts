export { cnfm } from './cnfm.app';
