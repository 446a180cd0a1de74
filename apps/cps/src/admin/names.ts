import { excerpt } from '@trunkline/yang';
import { CpsError } from '../errors';

const MAX_LENGTH = 255;
const FORBIDDEN = /[\s\p{Cc}=!"#$%&'()*+,./\\:;<>?@[\]^`{|}~]/u;

/** Checks the name of a dataspace, schema set or anchor. */
export function checkedName(name: string): string {
  const character = FORBIDDEN.exec(name)?.[0];
  if (character === undefined && name.length > 0 && name.length <= MAX_LENGTH) return name;
  const problem = character
    ? `may not hold ${JSON.stringify(character)}`
    : `needs 1 to ${MAX_LENGTH} characters`;
  throw new CpsError('invalid', 'Name or ID Validation Error.', `The name ${excerpt(name)} ${problem}.`);
}

/** For dataspaces of CPS's own. No caller can name them. */
export const HIDDEN_PREFIX = '.';
