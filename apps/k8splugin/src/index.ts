export { k8splugin } from './k8splugin.app';
