export * from './aai';
export * from './cps';
export * from './kubernetes';
export * from './naming';
export * from './sdc';
export * from './sdnc';
export * from './so';
export type * from './topic';
