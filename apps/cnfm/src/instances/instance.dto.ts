import { ChoiceField, FreeField, IntegerField, ListField, MapField, TextField } from '@trunkline/runtime';

export class CreateAsRequest {
  @TextField({ required: true, maxLength: 200, description: "The UUID in SDC's catalog" }) asdId!: string;
  @TextField({ maxLength: 200 }) asInstanceName?: string;
  @TextField() asInstanceDescription?: string;
  @MapField({
    description:
      'targetCluster, or cloudOwner, cloudRegion and tenantId; namespace; serviceInstanceId; resourceId',
  })
  additionalParams?: Record<string, unknown>;
}

export class ItemInput {
  @TextField() deploymentItemsId?: string;
  @TextField({ description: 'The same as deploymentItemsId' }) deploymentItemId?: string;
  @MapField({ description: 'Chart values by path' }) lifecycleParameterKeyValues?: Record<string, unknown>;
}

export class PointInput {
  @TextField({ required: true }) extCpdId!: string;
  @TextField() loadbalancerIP?: string;
  @TextField({ description: 'The same as loadbalancerIP' }) loadbalanceIP?: string;
  @FreeField({ description: 'A list of addresses' }) externalIPs?: unknown;
  @FreeField({ description: 'A list of names' }) nadNames?: unknown;
  @TextField() nadNamespace?: string;
}

export class InstantiateAsRequest {
  @ListField(ItemInput) deploymentItems?: ItemInput[];
  @ListField(PointInput) asdExtCpdInputParams?: PointInput[];
  @MapField({ description: 'As on creation; rollbackOnFailure; and values for every chart that has them' })
  additionalParams?: Record<string, unknown>;
}

export class ModifyAsRequest extends InstantiateAsRequest {
  @TextField({ maxLength: 200, description: 'Another package to upgrade to' }) asdId?: string;
  @TextField({ maxLength: 200 }) asInstanceName?: string;
  @TextField() asInstanceDescription?: string;
  @MapField() metadata?: Record<string, unknown>;
  @MapField() extensions?: Record<string, unknown>;
}

export class TerminateAsRequest {
  @ChoiceField(['GRACEFUL', 'FORCEFUL']) terminationType?: 'GRACEFUL' | 'FORCEFUL';
  @IntegerField({ description: 'Seconds, after which force is used' }) gracefulTerminationTimeout?: number;
  @MapField({ description: 'abandon: true forgets the releases of a cluster that is lost' })
  additionalParams?: Record<string, unknown>;
}
