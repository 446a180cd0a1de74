const PROPERTIES: Record<string, object> = {
  DELIMITER: { 'property-value': '-' },
  CONSTANT: { 'property-value': 'onap-nf' },
  VOLUMES: { 'property-value': 'volumes' },
  UUID: { 'property-operation': 'substr(8)' },
  SEQUENCE: { 'increment-sequence': { 'sequence-type': 'alpha-numeric', length: '3', 'start-value': '1' } },
};

function model(type: string, ...items: string[]): object {
  return {
    'naming-type': type,
    'naming-recipe': items.join('|DELIMITER|'),
    'name-operation': 'to_lower_case()',
    'naming-properties': ['DELIMITER', ...items].map((name) => ({
      'property-name': name,
      ...PROPERTIES[name],
    })),
  };
}

/** The first three give the names that ONAP's default policy gives; the others cover what it leaves unnamed. */
export const DEFAULT_POLICY = {
  'naming-models': [
    model('VNF', 'AIC_CLOUD_REGION', 'CONSTANT', 'TIMESTAMP'),
    model('VNFC', 'VNF_NAME', 'NFC_NAMING_CODE', 'SEQUENCE'),
    model('VF-MODULE', 'VNF_NAME', 'VF_MODULE_LABEL', 'VF_MODULE_TYPE', 'SEQUENCE'),
    model('SERVICE', 'MODEL_NAME', 'UUID'),
    model('NETWORK', 'SERVICE_NAME', 'MODEL_NAME', 'SEQUENCE'),
    model('VOLUME_GROUP', 'VNF_NAME', 'VF_MODULE_LABEL', 'VOLUMES', 'SEQUENCE'),
  ],
};
