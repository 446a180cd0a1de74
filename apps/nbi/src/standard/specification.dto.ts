import { BooleanField, FreeField, IntegerField, ListField, ObjectField, TextField } from '@trunkline/runtime';
import { KEY, RelatedParty, TimePeriod, Typed } from './standard.dto';

class CharacteristicValueSpecification {
  @BooleanField() isDefault?: boolean;
  @FreeField() value?: unknown;
}

class CharacteristicSpecification {
  @TextField({ ...KEY, required: true }) name!: string;
  @TextField() description?: string;
  @TextField(KEY) valueType?: string;
  @IntegerField() minCardinality?: number;
  @ListField(CharacteristicValueSpecification)
  characteristicValueSpecification?: CharacteristicValueSpecification[];
}

export class ServiceSpecificationCreate extends Typed {
  @TextField({ ...KEY, required: true }) name!: string;
  @TextField() description?: string;
  @TextField({ ...KEY, description: "SDC's category; Network Service by default" }) category?: string;
  @BooleanField() isBundle?: boolean;
  @ObjectField(TimePeriod) validFor?: TimePeriod;
  @ListField(RelatedParty) relatedParty?: RelatedParty[];
  @ListField(CharacteristicSpecification) specCharacteristic?: CharacteristicSpecification[];
}
