import { BooleanField, MapField, PageQuery, TextField } from '@trunkline/runtime';
import { Name } from '../bundles/bundle.dto';

export class InstanceRequest {
  @Name(true) 'rb-name'!: string;
  @Name(true) 'rb-version'!: string;
  @Name() 'profile-name'?: string;
  @Name() 'cloud-region'?: string;
  @Name() 'release-name'?: string;
  @MapField() labels?: Record<string, unknown>;
  @MapField({ description: "By path, as for Helm's --set" }) 'override-values'?: Record<string, unknown>;

  @MapField({ description: 'By path, and taken as they are' }) values?: Record<string, unknown>;
  @MapField({ description: 'Like values, but beneath override-values' }) 'default-values'?: Record<
    string,
    unknown
  >;
  @BooleanField({ description: 'In an upgrade, keep the values, the name and the place that are not given' })
  'reuse-values'?: boolean;
  @TextField({ maxLength: 200, description: "Instead of the profile's" }) namespace?: string;
  @Name() 'cloud-owner'?: string;
  @TextField({ maxLength: 200, description: 'The tenant in A&AI under which its objects are recorded' })
  'tenant-id'?: string;
  @TextField({ maxLength: 200, description: 'The VNF in A&AI that they are linked to' }) 'vnf-id'?: string;
  @Name() 'vf-module-id'?: string;
  @TextField({
    maxLength: 200,
    description: 'The service in SDC that has the definition, if it has not been distributed yet',
  })
  'service-model-id'?: string;
}

export class InstanceQuery extends PageQuery {
  @Name() 'rb-name'?: string;
  @Name() 'rb-version'?: string;
  @Name() 'profile-name'?: string;
}

export class DeleteQuery {
  @BooleanField({ description: 'Skip hooks, and kill pods' }) force?: boolean;
  @BooleanField({ description: 'Forget it without calling its cluster' }) abandon?: boolean;
}
