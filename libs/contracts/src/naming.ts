export const DEFAULT_NAMING_POLICY = 'SDNC_Policy.ONAP_NF_NAMING_TIMESTAMP';

/** The four fields that the service reads itself; the others feed the policy's recipe. */
export interface NameRequest {
  [recipeItem: string]: string | undefined;
  'external-key': string;
  'policy-instance-name': string;
  'naming-type': string;
  'resource-name': string;
  /** A name that the caller chose, to be recorded instead of generated. */
  'resource-value'?: string;
}

export interface NameReply {
  'external-key': string;
  'resource-name': string;
  'resource-value': string;
}

/** Makes free text fit into a name that OpenStack accepts for a stack. */
export const asNamePart = (text: string): string => text.replace(/[^\w.-]+/g, '-').slice(0, 100);
