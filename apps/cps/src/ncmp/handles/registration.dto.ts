import {
  asList,
  asText,
  ChoiceField,
  type Fields,
  FreeField,
  InvalidInput,
  ListField,
  MapField,
  ObjectField,
  TextField,
} from '@trunkline/runtime';

const MAX_BATCH = 4000;

export class HandleInput {
  @TextField({ required: true }) cmHandle!: string;
  @MapField({ description: 'Private: sent to the plugin only. In an update, null removes one' })
  cmHandleProperties?: Fields;
  @MapField() publicCmHandleProperties?: Fields;
  @TextField({ maxLength: 255 }) moduleSetTag?: string;
  @TextField({ maxLength: 600 }) alternateId?: string;
  @TextField() dataProducerIdentifier?: string;
  @ChoiceField(['COMPLETE', 'NONE']) trustLevel?: string;
}

class UpgradeInput {
  @FreeField({ required: true, description: 'A list of ids' }) cmHandles!: unknown;
  @TextField({ maxLength: 255 }) moduleSetTag?: string;
}

export class RegistrationInput {
  @TextField({ maxLength: 500 }) dmiPlugin?: string;
  @TextField({ maxLength: 500 }) dmiDataPlugin?: string;
  @TextField({ maxLength: 500 }) dmiModelPlugin?: string;
  @ListField(HandleInput, { maxItems: MAX_BATCH }) createdCmHandles?: HandleInput[];
  @ListField(HandleInput, { maxItems: MAX_BATCH }) updatedCmHandles?: HandleInput[];
  @FreeField({ description: 'A list of ids' }) removedCmHandles?: unknown;
  @ObjectField(UpgradeInput) upgradedCmHandles?: UpgradeInput;
}

export function idsIn(path: string, list: unknown): string[] {
  const ids = asList(list).map(asText);
  if (!ids.every((id) => id !== undefined))
    throw new InvalidInput([{ path, message: 'must be a list of ids' }]);
  return [...new Set(ids)];
}

export function pluginsOf({
  dmiPlugin,
  dmiDataPlugin,
  dmiModelPlugin,
}: RegistrationInput): [data: string, model: string] {
  const [data, model] = [dmiDataPlugin || dmiPlugin, dmiModelPlugin || dmiPlugin];
  if (!data || !model)
    throw new InvalidInput([
      { path: 'dmiPlugin', message: 'is required, or both dmiDataPlugin and dmiModelPlugin' },
    ]);
  if ([data, model].some((url) => URL.parse(url)?.password))
    throw new InvalidInput([
      { path: 'dmiPlugin', message: 'must hold no password; logins go into TRUNKLINE_NCMP_DMI_LOGINS' },
    ]);
  return [data, model];
}
