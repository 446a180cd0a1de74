import { v5 as nameBasedUuid } from 'uuid';

// Inventory holds ids made from this: changing it, or what goes into them, orphans every running service.
const NAMESPACE = '7d1c3a4e-58b2-4f0b-9c55-3e2a6f1d8b70';
export const idFor = (...parts: string[]): string => nameBasedUuid(JSON.stringify(parts), NAMESPACE);
