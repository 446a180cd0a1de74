import { FreeField, ObjectField, TextField } from '@trunkline/runtime';
import { CloudConfiguration } from '../intake/request.dto';

const KEY = { maxLength: 255 };

class E2eParameters {
  @FreeField({ description: "The service's values by name" }) requestInputs?: unknown;
  @ObjectField(CloudConfiguration, { description: 'By default the only tenant of CloudOwner/RegionOne' })
  cloudConfiguration?: CloudConfiguration;
}

export class E2eService {
  @TextField(KEY) name?: string;
  @TextField({ ...KEY, required: true }) serviceUuid!: string;
  @TextField({ ...KEY, required: true }) globalSubscriberId!: string;
  @TextField({ ...KEY, required: true }) serviceType!: string;
  @ObjectField(E2eParameters) parameters?: E2eParameters;
}

export class E2eCreation {
  @ObjectField(E2eService, { required: true }) service!: E2eService;
}

export class E2eOwner {
  @TextField({ ...KEY, required: true }) globalSubscriberId!: string;
  @TextField(KEY) serviceType?: string;
}
