import { hash } from 'node:crypto';
import { DomainError } from '@trunkline/runtime';

const MAX_RELEASE_NAME = 53;

function checkedLabel(field: string, name: string, maxLength: number): string {
  if (name.length <= maxLength && /^[a-z\d]([a-z\d-]*[a-z\d])?$/.test(name)) return name;
  throw new DomainError(
    'invalid',
    `${field} ${JSON.stringify(name)} must be at most ${maxLength} small letters, digits and dashes, with no dash at an end`,
  );
}

export const checkedNamespace = (name: string): string => checkedLabel('The namespace', name, 63);

export const checkedReleaseName = (name: string): string =>
  checkedLabel('The release name', name, MAX_RELEASE_NAME);

/** Any text as a name that Helm takes. One that loses more than its case and separators ends in a digest. */
export function releaseNameFor(text: string): string {
  const spaced = text.toLowerCase().replace(/[\s_]/g, '-');
  const plain = spaced.replace(/[^a-z\d-]+/g, '-').replace(/^[^a-z]+/, '');
  if (plain === spaced && plain.length <= MAX_RELEASE_NAME && /[a-z\d]$/.test(plain)) return plain;
  return `${plain.slice(0, MAX_RELEASE_NAME - 9) || 'release'}-${hash('sha256', text).slice(0, 8)}`;
}
