export { so } from './so.app';
