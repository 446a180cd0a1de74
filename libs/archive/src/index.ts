export { type Archive, digestOf, folderOf, MAX_UNPACKED_BYTES } from './archive';
export { zipOf } from './folder';
export { readArchive, writeTgz } from './tar';
export { readZip, writeZip } from './zip';
