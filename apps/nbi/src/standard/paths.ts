export const BASE_PATHS = {
  ordering: 'tmf-api/serviceOrdering/v4',
  catalog: 'tmf-api/serviceCatalogManagement/v4',
  inventory: 'tmf-api/serviceInventory/v4',
} as const;

export type StandardApi = keyof typeof BASE_PATHS;

const COLLECTIONS = {
  serviceOrder: `${BASE_PATHS.ordering}/serviceOrder`,
  cancelServiceOrder: `${BASE_PATHS.ordering}/cancelServiceOrder`,
  serviceSpecification: `${BASE_PATHS.catalog}/serviceSpecification`,
  service: `${BASE_PATHS.inventory}/service`,
  resource: 'nbi/api/v4/resource',
};

export const hrefOf = (origin: string, collection: keyof typeof COLLECTIONS, id: string): string =>
  `${origin}/${COLLECTIONS[collection]}/${encodeURIComponent(id)}`;
