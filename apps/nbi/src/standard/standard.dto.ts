import { ApiSchema } from '@nestjs/swagger';
import {
  BooleanField,
  ChoiceField,
  FreeField,
  InstantField,
  ListField,
  ObjectField,
  TextField,
} from '@trunkline/runtime';
import { ACTIONS } from '../orders/order';

// Every attribute that the official contracts define is declared, also those that are only kept: what comes in
// goes out again, and must satisfy the contracts then.

export const KEY = { maxLength: 200 };
export const SERVICE_STATES = [
  'feasibilityChecked',
  'designed',
  'reserved',
  'inactive',
  'active',
  'terminated',
];

export class Typed {
  @TextField() '@type'?: string;
  @TextField() '@baseType'?: string;
  @TextField() '@schemaLocation'?: string;
}

export class Linked extends Typed {
  @TextField() href?: string;
  @TextField() name?: string;
  @TextField() '@referredType'?: string;
}

export class EntityRef extends Linked {
  @TextField({ ...KEY, required: true }) id!: string;
  @TextField() version?: string;
  @TextField() description?: string;
}

export class RelatedParty extends EntityRef {
  @TextField() role?: string;
}

class RelatedEntity extends Linked {
  @TextField() id?: string;
  @TextField() role?: string;
}

export class Note extends Typed {
  @TextField() id?: string;
  @TextField() author?: string;
  @InstantField() date?: string;
  @TextField({ required: true }) text!: string;
}

export class TimePeriod {
  @InstantField() startDateTime?: string;
  @InstantField() endDateTime?: string;
}

class CharacteristicRelationship extends Linked {
  @TextField() id?: string;
  @TextField() relationshipType?: string;
}

export class Characteristic extends Typed {
  @TextField() id?: string;
  @TextField({ required: true }) name!: string;
  @TextField() valueType?: string;
  @FreeField({ required: true }) value!: unknown;
  @ListField(CharacteristicRelationship) characteristicRelationship?: CharacteristicRelationship[];
}

class FeatureRelationship extends Typed {
  @TextField() id?: string;
  @TextField({ required: true }) name!: string;
  @TextField({ required: true }) relationshipType!: string;
  @ObjectField(TimePeriod) validFor?: TimePeriod;
}

class Feature extends Typed {
  @TextField() id?: string;
  @TextField({ required: true }) name!: string;
  @BooleanField() isBundle?: boolean;
  @BooleanField() isEnabled?: boolean;
  @ListField(EntityRef) constraint?: EntityRef[];
  @ListField(Characteristic, { required: true }) featureCharacteristic!: Characteristic[];
  @ListField(FeatureRelationship) featureRelationship?: FeatureRelationship[];
}

class RelatedOrderItem extends RelatedEntity {
  @TextField() itemId?: string;
  @TextField() serviceOrderId?: string;
  @TextField() serviceOrderHref?: string;
  @ChoiceField(ACTIONS) itemAction?: string;
}

@ApiSchema({ name: 'ServiceRefOrValue' })
export class Service extends Linked {
  @TextField({ ...KEY, description: 'For every action but add' }) id?: string;
  @TextField({ ...KEY, description: 'Generated if left out' }) override name?: string = undefined;
  @TextField(KEY) serviceType?: string;
  @ChoiceField(SERVICE_STATES) state?: string;
  @ObjectField(EntityRef, { description: 'Needed for add' }) serviceSpecification?: EntityRef;
  @ListField(Characteristic) serviceCharacteristic?: Characteristic[];
  @ListField(RelatedEntity, { description: 'One may name a cloud region, as Owner/Region' })
  place?: RelatedEntity[];
  @ListField(RelatedEntity) relatedEntity?: RelatedEntity[];
  @ListField(RelatedParty) relatedParty?: RelatedParty[];
  @TextField() category?: string;
  @TextField() description?: string;
  @TextField() serviceDate?: string;
  @TextField() startMode?: string;
  @InstantField() startDate?: string;
  @InstantField() endDate?: string;
  @BooleanField() hasStarted?: boolean;
  @BooleanField() isBundle?: boolean;
  @BooleanField() isServiceEnabled?: boolean;
  @BooleanField() isStateful?: boolean;
  @ListField(Feature) feature?: Feature[];
  @ListField(Note) note?: Note[];
  @ListField(RelatedOrderItem) serviceOrderItem?: RelatedOrderItem[];
  @ListField(EntityRef) supportingResource?: EntityRef[];
  @ListField(Service) supportingService?: Service[];
}

class ServiceRelationship extends Linked {
  @TextField() id?: string;
  @TextField({ required: true }) relationshipType!: string;
  @ObjectField(Service) service?: Service;
  @ListField(Characteristic) serviceRelationshipCharacteristic?: Characteristic[];
}

// The two classes refer to each other.
ListField(ServiceRelationship)(Service.prototype, 'serviceRelationship');
