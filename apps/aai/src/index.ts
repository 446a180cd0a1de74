export { aai } from './aai.app';
