import type { ArgumentMetadata, PipeTransform } from '@nestjs/common';
import type { InputClass } from '../input/fields';
import { parseInput } from '../input/validation';

/** For `@Body(Parsed)` and `@Query(Parsed)`: checks the value against the parameter's class. */
export const Parsed: PipeTransform = {
  transform: (value: unknown, { metatype }: ArgumentMetadata) => parseInput(metatype as InputClass, value),
};
