export { ModelReceiver } from './model-receiver';
