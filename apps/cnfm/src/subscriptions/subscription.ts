import { asList, asRecord, asText, ChoiceField, type Fields, MapField, TextField } from '@trunkline/runtime';
import type { Instance } from '../instances/instance';
import type { Operation } from '../operations/operation';

export const SCOPE = 'cnfm';

export const NOTIFICATION_TYPES = [
  'AsLcmOperationOccurrenceNotification',
  'AsIdentifierCreationNotification',
  'AsIdentifierDeletionNotification',
] as const;
export type NotificationType = (typeof NOTIFICATION_TYPES)[number];

export class SubscriptionRequest {
  @TextField({ required: true }) callbackUri!: string;
  @MapField({
    description: 'asInstanceSubscriptionFilter, notificationTypes, operationTypes, operationStates',
  })
  filter?: Record<string, unknown>;
  @MapField({ description: 'authType BASIC with paramsBasic' }) authentication?: Record<string, unknown>;
  @ChoiceField(['FULL', 'SHORT']) verbosity?: string;
}

export interface Subscription {
  callbackUri: string;
  filter?: Fields;
  verbosity: string;
  /** Under which the subscriber reached this server, for the links in its notifications. */
  origin: string;
}

/** An absent or empty list lets everything through. */
const anyOf = (list: unknown, test: (entry: unknown) => boolean): boolean =>
  asList(list).length === 0 || asList(list).some(test);

const among = (list: unknown, value: string): boolean => anyOf(list, (entry) => asText(entry) === value);

export function matches(
  filter: Fields,
  type: NotificationType,
  instance: Instance,
  operation?: Operation,
): boolean {
  const { descriptor } = instance;
  const wanted = asRecord(filter.asInstanceSubscriptionFilter);
  const isVersion = ({ asSoftwareVersion, asdVersions }: Fields): boolean =>
    among(asSoftwareVersion, descriptor.applicationVersion) && among(asdVersions, descriptor.version);
  const isProduct = ({ asProductName, versions }: Fields): boolean =>
    among(asProductName, descriptor.applicationName) && anyOf(versions, (each) => isVersion(asRecord(each)));
  const isProvider = ({ asProvider, asProducts }: Fields): boolean =>
    among(asProvider, descriptor.provider) && anyOf(asProducts, (each) => isProduct(asRecord(each)));
  return (
    among(filter.notificationTypes, type) &&
    (!operation ||
      (among(filter.operationTypes, operation.type) && among(filter.operationStates, operation.state))) &&
    among(wanted.asdIds, descriptor.asdId) &&
    among(wanted.asInstanceIds, instance.id) &&
    among(wanted.asInstanceNames, instance.name) &&
    anyOf(wanted.asProductsFromProviders, (each) => isProvider(asRecord(each)))
  );
}
