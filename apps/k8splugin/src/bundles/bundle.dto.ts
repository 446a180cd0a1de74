import { ListField, MapField, TextField } from '@trunkline/runtime';

export const Name = (required = false): PropertyDecorator => TextField({ maxLength: 200, required });

export interface BundleKey {
  rbName: string;
  rbVersion: string;
}

export class DefinitionInput {
  @Name() 'rb-name'?: string;
  @Name() 'rb-version'?: string;
  @Name() 'chart-name'?: string;
  @TextField() description?: string;
  @MapField() labels?: Record<string, unknown>;
}

export class KindInput {
  @TextField() Group?: string;
  @TextField({ required: true }) Version!: string;
  @TextField({ required: true }) Kind!: string;
}

export class ProfileInput {
  @Name() 'profile-name'?: string;
  @Name() 'release-name'?: string;
  @Name() namespace?: string;
  @Name() 'kubernetes-version'?: string;
  @MapField() labels?: Record<string, unknown>;
  @ListField(KindInput, { maxItems: 50 }) 'extra-resource-types'?: KindInput[];
}

export class TemplateInput {
  @Name() 'template-name'?: string;
  @TextField({ maxLength: 200, description: 'The same as template-name' }) name?: string;
  @TextField() description?: string;
  @Name() 'chart-name'?: string;
}
