import { BooleanField, ChoiceField, TextField } from '@trunkline/runtime';
import { REQUEST_TYPES, type RequestType } from './request-types';

export class Template {
  @TextField({ required: 'template id missing', maxLength: 255 }) templateId!: string;
  @TextField({ required: 'model missing', maxLength: 255, description: 'Says which anchor it runs on' })
  model!: string;
  @TextField({ required: 'template missing', description: 'A path with {{name}} in place of values' })
  xpathTemplate!: string;
  @ChoiceField(Object.keys(REQUEST_TYPES), { required: 'request type missing' }) requestType!: RequestType;
  @BooleanField() includeDescendants?: boolean;
  @TextField({ maxLength: 255, description: 'This template runs once for each value that that one gives' })
  multipleQueryTemplateId?: string;
  @TextField({ description: 'Member names to pick from the answer, separated by commas' })
  transformParam?: string;
}
