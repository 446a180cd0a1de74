export { type Archive, digestOf } from './archive';
export { zipOf } from './folder';
export { readZip, writeZip } from './zip';
