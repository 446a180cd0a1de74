import { ChoiceField, FreeField, ListField, TextField } from '@trunkline/runtime';

export class BulkOperationInput {
  @ChoiceField(['put', 'patch', 'delete'], { required: true }) action!: 'put' | 'patch' | 'delete';
  @TextField({ required: true }) uri!: string;
  @FreeField() body: unknown;
}

export class BulkInput {
  @ListField(BulkOperationInput, { required: true }) operations!: BulkOperationInput[];
}

export class OlderOperationInput {
  @TextField({ required: true }) uri!: string;
  @FreeField() body: unknown;
}

export class TransactionInput {
  @ListField(OlderOperationInput) put?: OlderOperationInput[];
  @ListField(OlderOperationInput) patch?: OlderOperationInput[];
  @ListField(OlderOperationInput) delete?: OlderOperationInput[];
}

export class TransactionsInput {
  @ListField(TransactionInput, { required: true }) transactions!: TransactionInput[];
}
