export * from './aai';
export * from './appc';
export * from './gateway';
export * from './kubernetes';
export * from './naming';
export * from './sdc';
export * from './sdnc';
export * from './so';
export type * from './topic';
