export { tbdmt } from './tbdmt.app';
