import { BooleanField, FreeField, ListField, TextField } from '@trunkline/runtime';
import { ListQuery } from './listing';
import { PartyInput } from './order.dto';

export class SpecificationQuery extends ListQuery {
  @TextField() category?: string;
  @TextField() distributionStatus?: string;
  @TextField() name?: string;
  @TextField() version?: string;
}

class SpecificationValueInput {
  @BooleanField() isDefault?: boolean;
  @FreeField() value?: unknown;
}

class SpecificationCharacteristicInput {
  @TextField({ required: true, maxLength: 200 }) name!: string;
  @TextField() description?: string;
  @TextField({ maxLength: 200 }) valueType?: string;
  @BooleanField() required?: boolean;
  @ListField(SpecificationValueInput) serviceSpecCharacteristicValue?: SpecificationValueInput[];
}

export class NewSpecificationInput {
  @TextField({ required: 'cannot be null', maxLength: 200 }) name!: string;
  @TextField({ required: 'cannot be null' }) description!: string;
  @TextField({ required: 'cannot be null', maxLength: 200 }) category!: string;
  @ListField(PartyInput, { required: 'cannot be null' }) relatedParty!: PartyInput[];
  @ListField(SpecificationCharacteristicInput) serviceSpecCharacteristic?: SpecificationCharacteristicInput[];
}
