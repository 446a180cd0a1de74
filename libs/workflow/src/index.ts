export { DurableRuns } from './durable-runs';
export { type GraphStep, type StepProgress, succeeded, walkGraph } from './graph-walk';
export type { Ending, Run } from './run';
export { runsSchema } from './schema';
