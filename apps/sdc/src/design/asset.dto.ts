import { BooleanField, ChoiceField, FreeField, ListField, TextField } from '@trunkline/runtime';
import type { Asset, AssetKind } from '../catalog/asset.entity';
import { SdcError } from '../errors';

const RESOURCE_TYPES = [
  'VF',
  'PNF',
  'VL',
  'CP',
  'VFC',
  'CVFC',
  'VFCMT',
  'CR',
  'Configuration',
  'ServiceProxy',
];

class PropertyInput {
  @TextField({ required: true }) name!: string;
  @TextField() type?: string;
  @BooleanField() required?: boolean;
  @TextField() description?: string;
  @FreeField() defaultValue?: unknown;
}

class SubcategoryInput {
  @TextField({ required: true }) name!: string;
}

class CategoryInput extends SubcategoryInput {
  @ListField(SubcategoryInput) subcategories?: SubcategoryInput[];
}

export class AssetInput {
  @TextField({ required: true, maxLength: 200 }) name!: string;
  @TextField() description?: string;
  @TextField() category?: string;
  @TextField() subcategory?: string;
  @ListField(CategoryInput, { description: 'Another way to give the category and subcategory' })
  categories?: CategoryInput[];
  @ChoiceField(RESOURCE_TYPES, { description: 'Required for a resource' }) resourceType?: string;
  @TextField() vendorName?: string;
  @TextField() vendorRelease?: string;
  @ListField(PropertyInput) properties?: PropertyInput[];
}

export function fieldsOf(kind: AssetKind, input: AssetInput): Partial<Asset> & { name: string } {
  const {
    name,
    description = '',
    categories = [],
    resourceType = '',
    vendorName = '',
    vendorRelease = '',
  } = input;
  const category = input.category ?? categories[0]?.name ?? '';
  if (kind === 'services') {
    const properties = (input.properties ?? []).map((property) => ({
      name: property.name,
      type: property.type ?? 'string',
      required: property.required ?? false,
      description: property.description,
      defaultValue: property.defaultValue,
    }));
    return { name, description, category, properties };
  }
  if (resourceType === '') throw new SdcError('invalid', 'SVC4000', 'resourceType is required');
  const subcategory = input.subcategory ?? categories[0]?.subcategories?.[0]?.name ?? '';
  const metadata = { resourceVendor: vendorName, resourceVendorRelease: vendorRelease };
  return { name, description, category, subcategory, resourceType, metadata };
}
