import { ChoiceField, FreeField, InstantField, ListField, ObjectField, TextField } from '@trunkline/runtime';
import { MAX_ITEMS } from '../orders/item-rules';
import { type Action, ACTIONS } from '../orders/order';
import { ORDER_TRANSITIONS, type OrderState } from '../orders/states';
import { ListQuery } from './listing';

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
  @ChoiceField(ACTIONS, { aliases: { change: 'modify' } }) action?: Action;
  @ObjectField(ServiceInput, { required: 'order item service cannot be null' }) service!: ServiceInput;
  @ListField(ItemRelationshipInput) orderItemRelationship?: ItemRelationshipInput[];
  @FreeField({ description: 'In a patch, cancelled withdraws the item. Otherwise ignored' }) state?: unknown;
  @TextField() '@type'?: string;
  @TextField() '@baseType'?: string;
  @TextField() '@schemaLocation'?: string;
}

export class OrderAttributesInput {
  @TextField({ maxLength: 500 }) externalId?: string;
  @TextField() priority?: string;
  @TextField() description?: string;
  @TextField() category?: string;
  @InstantField() requestedStartDate?: string;
  @InstantField() requestedCompletionDate?: string;
  @ListField(PartyInput) relatedParty?: PartyInput[];
  @ListField(OrderRelationshipInput) orderRelationship?: OrderRelationshipInput[];
  @TextField() '@type'?: string;
  @TextField() '@baseType'?: string;
  @TextField() '@schemaLocation'?: string;
}

export class OrderInput extends OrderAttributesInput {
  @ListField(ItemInput, { required: 'cannot be null', maxItems: MAX_ITEMS }) orderItem!: ItemInput[];
}

export class OrderPatch extends OrderAttributesInput {
  @ListField(ItemInput, { maxItems: MAX_ITEMS, description: 'All items that the order is to have' })
  orderItem?: ItemInput[];
  @ChoiceField(Object.keys(ORDER_TRANSITIONS), { description: 'held, inProgress or cancelled' })
  state?: OrderState;
  @TextField() cancellationReason?: string;
}

export class OrderQuery extends ListQuery {
  @TextField() externalId?: string;
  @TextField() state?: string;
  @TextField() description?: string;
  @InstantField() 'orderDate.gt'?: string;
  @InstantField() 'orderDate.lt'?: string;
}
