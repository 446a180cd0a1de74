import { applyDecorators, Header } from '@nestjs/common';
import { SoError } from '../errors';

export const VersionHeaders = (): MethodDecorator =>
  applyDecorators(
    Header('X-MinorVersion', '0'),
    Header('X-PatchVersion', '0'),
    Header('X-LatestVersion', '7.0.0'),
  );

export function apiVersion(segment: string, oldest: number, newest: number): number {
  const version = Number(/^v(\d)$/i.exec(segment)?.[1]);
  if (version >= oldest && version <= newest) return version;
  throw new SoError('notFound', 'SVC2000', `This API is served as v${oldest} to v${newest}, not ${segment}`);
}

export function checkedRequestId(id: string): string {
  if (/^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(id)) return id.toLowerCase();
  throw new SoError('invalid', 'SVC0002', `Request Id ${id} is not a valid UUID`);
}
