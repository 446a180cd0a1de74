export type HandleState = 'ADVISED' | 'READY' | 'LOCKED' | 'DELETING' | 'DELETED';
export type Properties = Record<string, string>;

export interface Handle {
  id: string;
  alternateId: string;
  tag: string;
  dataProducer: string;
  dataDmi: string;
  modelDmi: string;
  public: Properties;
  private: Properties;
  state: HandleState;
  lockReason: string | null;
  moduleSet: string | null;
  syncState: 'NONE_REQUESTED' | 'UNSYNCHRONIZED' | 'SYNCHRONIZED';
  revision: string;
  attempts: number;
}

export const HANDLE_COLUMNS = `id, alternate_id AS "alternateId", tag, data_producer AS "dataProducer", data_dmi AS "dataDmi",
  model_dmi AS "modelDmi", public, private, state, lock_reason AS "lockReason", module_set AS "moduleSet",
  sync_state AS "syncState", revision, attempts`;

/** The lower of the handle's own trust and its plugin's. */
export const IS_TRUSTED =
  '(is_trusted AND data_dmi <> ALL (ARRAY(SELECT name FROM ncmp.dmi WHERE NOT is_up)))';

export const timeOf = (column: string): string =>
  `to_char(${column} AT TIME ZONE 'UTC', 'YYYY-MM-DD"T"HH24:MI:SS.MS"+0000"')`;

/** Written in SQL, so that a search for all handles builds no objects in this process. */
export const STATE_JSON = `json_strip_nulls(json_build_object(
  'cmHandleState', state,
  'lockReason', CASE WHEN lock_reason IS NOT NULL THEN json_build_object('reason', lock_reason, 'details', lock_details) END,
  'lastUpdateTime', ${timeOf('updated_at')},
  'dataSyncEnabled', sync_state <> 'NONE_REQUESTED',
  'dataSyncState', json_build_object('operational', json_build_object('syncState', sync_state, 'lastSyncTime', ${timeOf('synced_at')}))))`;

export const handleJson = (withPrivate = false): string => `json_build_object(
  'cmHandle', id, 'publicCmHandleProperties', ARRAY[public], 'state', ${STATE_JSON},
  'trustLevel', CASE WHEN ${IS_TRUSTED} THEN 'COMPLETE' ELSE 'NONE' END,
  'moduleSetTag', tag, 'alternateId', alternate_id, 'dataProducerIdentifier', data_producer${withPrivate ? `, 'cmHandleProperties', private` : ''})`;
