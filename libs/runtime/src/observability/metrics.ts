import { Counter, Gauge, Histogram, Registry } from 'prom-client';

export const metricsRegistry = new Registry();

const SECONDS = [0.001, 0.005, 0.025, 0.1, 0.25, 1, 5, 30, 300, 3600];

function describe<Label extends string>(name: string, help: string, labelNames: Label[]) {
  return { name: `trunkline_${name}`, help, labelNames, registers: [metricsRegistry] };
}

export function counter<Label extends string>(name: string, help: string, labels: Label[]): Counter<Label> {
  return new Counter(describe(name, help, labels));
}

export function timings<Label extends string>(name: string, help: string, labels: Label[]): Histogram<Label> {
  return new Histogram({ ...describe(name, help, labels), buckets: SECONDS });
}

export function gauge<Label extends string>(name: string, help: string, labels: Label[]): Gauge<Label> {
  return new Gauge(describe(name, help, labels));
}
