import {
  ChoiceField,
  FreeField,
  InstantField,
  IntegerField,
  ListField,
  ObjectField,
  TextField,
} from '@trunkline/runtime';
import type { Action } from '../orders/order';

// The messages for missing fields are ONAP's, which clients match on.

const KEY = { maxLength: 200 };

export class PartyInput {
  @TextField({ ...KEY, required: 'RelatedParty Id cannot be null' }) id!: string;
  @TextField({ required: 'RelatedParty Role cannot be null' }) role!: string;
  @TextField() name?: string;
  @TextField() href?: string;
  @TextField() '@referredType'?: string;
  @TextField() referredType?: string;
}

class OrderRelationshipInput {
  @TextField() id?: string;
  @TextField() type?: string;
  @TextField() href?: string;
  @TextField() '@referredType'?: string;
  @TextField() referredType?: string;
}

class ItemRelationshipInput {
  @TextField({ required: 'OrderItemRelationship id cannot be null' }) id!: string;
  @ChoiceField(['reliesOn'], { required: 'RelationshipType type cannot be null' }) type!: string;
}

class ServiceReferenceInput {
  @TextField() id?: string;
  @TextField() href?: string;
}

class ServiceRelationshipInput {
  @TextField() type?: string;
  @ObjectField(ServiceReferenceInput) service?: ServiceReferenceInput;
}

class SpecificationInput {
  @TextField({ ...KEY, required: 'ServiceSpecification id cannot be null' }) id!: string;
  @TextField() href?: string;
  @TextField() name?: string;
  @TextField() version?: string;
}

class CharacteristicInput {
  @TextField({ required: 'ServiceCharacteristic name cannot be null' }) name!: string;
  @TextField({ description: 'With "object", the entries of the value are the characteristics' })
  valueType?: string;
  @FreeField({ description: '{"serviceCharacteristicValue": value}, or the value itself' }) value?: unknown;
}

class ServiceInput {
  @TextField({ ...KEY, description: 'For every action but add' }) id?: string;
  @TextField({ ...KEY, description: 'Generated if left out' }) name?: string;
  @TextField(KEY) serviceType?: string;
  @TextField() serviceState?: string;
  @ObjectField(SpecificationInput, { required: 'ServiceSpecification cannot be null' })
  serviceSpecification!: SpecificationInput;
  @ListField(CharacteristicInput) serviceCharacteristic?: CharacteristicInput[];
  @ListField(ServiceRelationshipInput) serviceRelationship?: ServiceRelationshipInput[];
  @ListField(PartyInput) relatedParty?: PartyInput[];
  @TextField() '@type'?: string;
  @TextField() '@schemaLocation'?: string;
}

export class ItemInput {
  @TextField({ ...KEY, required: 'order item id cannot be null' }) id!: string;
  @ChoiceField(['add', 'modify', 'delete', 'noChange'], { aliases: { change: 'modify' } }) action?: Action;
  @ObjectField(ServiceInput, { required: 'order item service cannot be null' }) service!: ServiceInput;
  @ListField(ItemRelationshipInput) orderItemRelationship?: ItemRelationshipInput[];
  @TextField() '@type'?: string;
  @TextField() '@baseType'?: string;
  @TextField() '@schemaLocation'?: string;
}

export class OrderInput {
  @TextField({ maxLength: 500 }) externalId?: string;
  @TextField() priority?: string;
  @TextField() description?: string;
  @TextField() category?: string;
  @InstantField() requestedStartDate?: string;
  @InstantField() requestedCompletionDate?: string;
  @ListField(PartyInput) relatedParty?: PartyInput[];
  @ListField(OrderRelationshipInput) orderRelationship?: OrderRelationshipInput[];
  @ListField(ItemInput, { required: 'cannot be null', maxItems: 500 }) orderItem!: ItemInput[];
  @TextField() '@type'?: string;
  @TextField() '@baseType'?: string;
  @TextField() '@schemaLocation'?: string;
}

export class OrderQuery {
  @TextField() externalId?: string;
  @TextField() state?: string;
  @TextField() description?: string;
  @InstantField() 'orderDate.gt'?: string;
  @InstantField() 'orderDate.lt'?: string;
  @TextField() fields?: string;
  @IntegerField({ description: 'A page number, from 0' }) offset?: number;
  @IntegerField() limit?: number;
}
