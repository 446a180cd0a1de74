import {
  ChoiceField,
  type Fields,
  FreeField,
  IntegerField,
  MapField,
  MEBIBYTE,
  ObjectField,
  PageQuery,
  TextField,
} from '@trunkline/runtime';

class ParametersInput {
  @MapField() path?: Fields;
  @MapField() query?: Fields;
  @MapField() header?: Fields;
}

class WaitInput {
  @TextField({ description: "A listener's operation id or event type. Without it, any" }) event?: string;
  @TextField({ description: 'JSONata over event, reply and request' }) when?: string;
  @TextField({ description: 'Likewise. Text that it gives is taken as the reason' }) failWhen?: string;
}

export class InteractionInput {
  @TextField({ maxLength: 100, description: 'Sent as X-Correlation-ID. A repeat answers with the first' })
  id?: string;
  @TextField({ required: true }) target!: string;
  @TextField({ required: true }) operationId!: string;
  @ObjectField(ParametersInput) parameters?: ParametersInput;
  @FreeField() body?: unknown;
  @TextField({
    maxLength: MEBIBYTE,
    description: 'Instead of body. The reply and the event then come as XML too',
  })
  xml?: string;
  @ObjectField(WaitInput) waitFor?: WaitInput;
  @IntegerField({ min: 1 }) deadlineMs?: number;
  @TextField({ maxLength: 500, description: 'A key to find it by' }) reference?: string;
  @TextField({
    maxLength: 500,
    description: 'Announces its end on the topic GATEWAY-INTERACTION, with this text',
  })
  notify?: string;
}

export class InteractionQuery extends PageQuery {
  @TextField() target?: string;
  @ChoiceField(['queued', 'calling', 'waiting', 'completed', 'fallout', 'cancelled']) state?: string;
  @TextField() reference?: string;
}
