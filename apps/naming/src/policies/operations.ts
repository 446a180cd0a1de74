import { refusal } from '../errors';

export type Operation = (value: string) => string;

/** Reads a `property-operation` or `name-operation`. */
export function parseOperation(text: string | undefined): Operation {
  const compact = (text ?? '').replace(/\s/g, '').toLowerCase();
  if (compact === '') return (value) => value;
  if (/^to_?lower_?case(\(\))?$/.test(compact)) return (value) => value.toLowerCase();
  if (/^to_?upper_?case(\(\))?$/.test(compact)) return (value) => value.toUpperCase();

  const [, count] = /^sub_?str\((-?\d+)\)$/.exec(compact) ?? [];
  if (count)
    return (value) => (count.startsWith('-') ? value.slice(Number(count)) : value.slice(0, Number(count)));

  const [start = NaN, end = NaN] = /^sub_?str\((\d+),(\d+)\)$/.exec(compact)?.slice(1).map(Number) ?? [];
  if (!(start <= end)) {
    throw refusal(
      `The operation "${text ?? ''}" is none of substr(n), substr(a,b), to_lower_case(), to_upper_case()`,
    );
  }
  return (value) => {
    if (end > value.length) throw refusal(`${compact} reaches past the end of "${value}"`);
    return value.slice(start, end);
  };
}
