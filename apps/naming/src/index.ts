export { naming } from './naming.app';
