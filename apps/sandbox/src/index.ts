export { sandbox } from './sandbox.app';
