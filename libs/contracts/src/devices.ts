import type { Topic } from './topic';

/** The name under which NCMP knows SDNC's DMI plugin, wherever that runs. */
export const OWN_DMI = 'sdnc';

export interface DeviceEvent {
  nodeId: string;
  change: 'connected' | 'lost' | 'removed';
  host?: string;
  /** The same for devices with the same modules. */
  moduleSetTag?: string;
}

export const deviceEvents: Topic<DeviceEvent> = {
  name: 'SDNC-DEVICE-STATUS',
  required: ['nodeId', 'change'],
  keyOf: ({ nodeId }) => nodeId,
};

export const pnfReadiness: Topic<{ correlationId: string }> = {
  name: 'unauthenticated.PNF_READY',
  required: ['correlationId'],
  keyOf: ({ correlationId }) => correlationId,
};

export const cmHandleEvents: Topic<{ eventCorrelationId: string; [field: string]: unknown }> = {
  name: 'ncmp-events',
  required: ['eventCorrelationId'],
  keyOf: ({ eventCorrelationId }) => eventCorrelationId,
};

/** A CloudEvent whose id is the CM handle's. */
export const deviceHeartbeats: Topic<{ id: string; data: unknown }> = {
  name: 'dmi-device-heartbeat',
  required: ['id', 'data'],
  keyOf: ({ id }) => id,
};
