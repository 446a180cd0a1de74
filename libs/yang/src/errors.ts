import { DomainError } from '@trunkline/runtime';

export interface Place {
  file: string;
  line: number;
}

/** A fault in a YANG module. */
export class SchemaError extends DomainError {
  constructor({ file, line }: Place, problem: string) {
    super('invalid', `${file}:${line}: ${problem}`);
  }
}

/** A fault in data. `place` is a data path, or a line of a document that could not be parsed. */
export class DataError extends DomainError {
  constructor(
    readonly place: string,
    readonly problem: string,
  ) {
    super('invalid', `${place || '/'}: ${problem}`);
  }
}

export const tooMany = (what: string, limit: number): DomainError =>
  new DomainError('tooLarge', `The input holds more than ${limit} ${what}`);

/** Users' text for a message, cut to a readable length. */
export const excerpt = (text: string): string =>
  JSON.stringify(text.length > 80 ? `${text.slice(0, 77)}...` : text);
