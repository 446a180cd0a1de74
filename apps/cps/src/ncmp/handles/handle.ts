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

// JSON text, joined in SQL: a search for all handles builds no objects here, and json_build_object is slower.
// `concat` leaves out a member whose value is null.

export const STATE_JSON = `concat('{"cmHandleState":"', state, '"',
  ',"lockReason":{"reason":"' || lock_reason || '","details":' || to_json(coalesce(lock_details, ''))::text || '}',
  ',"lastUpdateTime":"', ${timeOf('updated_at')}, '","dataSyncEnabled":', (sync_state <> 'NONE_REQUESTED')::text,
  ',"dataSyncState":{"operational":{"syncState":"', sync_state, '"', ',"lastSyncTime":"' || ${timeOf('synced_at')} || '"', '}}}')`;

export const handleJson = (withPrivate = false): string => `concat(
  '{"cmHandle":', to_json(id), ',"publicCmHandleProperties":[', public, '],"state":', ${STATE_JSON},
  ',"trustLevel":', CASE WHEN ${IS_TRUSTED} THEN '"COMPLETE"' ELSE '"NONE"' END,
  ',"moduleSetTag":', to_json(tag), ',"alternateId":', to_json(alternate_id), ',"dataProducerIdentifier":', to_json(data_producer),
  ${withPrivate ? `',"cmHandleProperties":', private,` : ''} '}')`;
