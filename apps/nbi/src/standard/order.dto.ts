import {
  ChoiceField,
  FreeField,
  InstantField,
  IntegerField,
  ListField,
  ObjectField,
  TextField,
} from '@trunkline/runtime';
import { MAX_ITEMS } from '../orders/item-rules';
import { type Action, ACTIONS } from '../orders/order';
import { ORDER_TRANSITIONS, type OrderState } from '../orders/states';
import { EntityRef, KEY, Linked, Note, RelatedParty, Service, Typed } from './standard.dto';

class ExternalReference extends Typed {
  @TextField() id?: string;
  @TextField() href?: string;
  @TextField({ required: true }) name!: string;
  @TextField() externalReferenceType?: string;
}

export class ServiceOrderRelationship extends EntityRef {
  @TextField({ required: true }) relationshipType!: string;
}

class ServiceOrderItemRef extends Linked {
  @TextField() itemId?: string;
  @TextField({ description: 'Stands for itemId' }) id?: string;
  @TextField() serviceOrderId?: string;
  @TextField() serviceOrderHref?: string;
}

export class ServiceOrderItemRelationship extends Typed {
  @TextField({ description: 'Whatever it is, the item waits for the other' }) relationshipType?: string;
  @ObjectField(ServiceOrderItemRef) orderItem?: ServiceOrderItemRef;
  @TextField({ description: 'Stands for orderItem.itemId, as in version 4.0' }) id?: string;
}

export class ServiceOrderItem extends Typed {
  @TextField({ ...KEY, required: true }) id!: string;
  @ChoiceField(ACTIONS, { required: true }) action!: Action;
  @ObjectField(Service, { required: true }) service!: Service;
  @IntegerField() quantity?: number;
  @ObjectField(EntityRef) appointment?: EntityRef;
  @ListField(ServiceOrderItemRelationship) serviceOrderItemRelationship?: ServiceOrderItemRelationship[];
  @ListField(ServiceOrderItem, { maxItems: MAX_ITEMS }) serviceOrderItem?: ServiceOrderItem[];
  @FreeField({ description: 'In a patch, cancelled withdraws the item. Otherwise ignored' }) state?: unknown;
}

export class ServiceOrderAttributes extends Typed {
  @TextField({ maxLength: 500 }) externalId?: string;
  @TextField({ description: 'From 0, which goes first, to 4, the default' }) priority?: string;
  @TextField() description?: string;
  @TextField() category?: string;
  @TextField() notificationContact?: string;
  @TextField() cancellationReason?: string;
  @InstantField() requestedStartDate?: string;
  @InstantField() requestedCompletionDate?: string;
  @InstantField() expectedCompletionDate?: string;
  @ListField(RelatedParty) relatedParty?: RelatedParty[];
  @ListField(ServiceOrderRelationship) orderRelationship?: ServiceOrderRelationship[];
  @ListField(ExternalReference) externalReference?: ExternalReference[];
  @ListField(Note) note?: Note[];
}

export class ServiceOrderCreate extends ServiceOrderAttributes {
  @ListField(ServiceOrderItem, { required: true, maxItems: MAX_ITEMS }) serviceOrderItem!: ServiceOrderItem[];
}

export class ServiceOrderUpdate extends ServiceOrderAttributes {
  @ListField(ServiceOrderItem, { maxItems: MAX_ITEMS, description: 'All items that the order is to have' })
  serviceOrderItem?: ServiceOrderItem[];
  @ChoiceField(Object.keys(ORDER_TRANSITIONS), { description: 'held, inProgress or cancelled' })
  state?: OrderState;
}

export class CancelServiceOrderCreate extends Typed {
  @ObjectField(EntityRef, { required: true }) serviceOrder!: EntityRef;
  @TextField() cancellationReason?: string;
  @InstantField({ description: 'It waits until then' }) requestedCancellationDate?: string;
}
