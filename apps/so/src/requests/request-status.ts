import type { OrchestrationRequest } from '@trunkline/contracts';

export interface RequestStatus {
  state: 'IN_PROGRESS' | 'COMPLETE' | 'FAILED' | 'ABORTED' | 'ROLLED_BACK' | 'ROLLED_BACK_TO_ASSIGNED';
  progress: number;
  message?: string;
  errorSource?: string;
  flow?: string;
  retry?: string;
  rollback?: string;
}

export const STATUS_FORMATS = ['detail', 'statusDetail', 'simple', 'simpleNoTaskInfo'] as const;
export type StatusFormat = (typeof STATUS_FORMATS)[number];

/** Clients that ask for no format know only three states, and would wait for ever on any other. */
export function toWireStatus(
  status: RequestStatus,
  format: StatusFormat | undefined,
): OrchestrationRequest['requestStatus'] {
  const { state, progress, message, errorSource, flow, retry, rollback } = status;
  const summary = {
    requestState: format || state === 'IN_PROGRESS' || state === 'COMPLETE' ? state : 'FAILED',
    percentProgress: progress,
  };
  if (format === 'statusDetail') {
    const parts = {
      flowStatus: flow,
      retryStatusMessage: retry,
      rollbackStatusMessage: rollback,
      extSystemErrorSource: errorSource,
    };
    return { ...summary, statusMessage: message, ...parts };
  }
  const parts = {
    STATUS: errorSource ? `Error Source: ${errorSource}, Error Message: ${message ?? ''}` : message,
    'FLOW STATUS': flow,
    'RETRY STATUS': retry,
    'ROLLBACK STATUS': rollback,
  };
  return {
    ...summary,
    statusMessage: Object.entries(parts)
      .flatMap(([title, text]) => (text ? `${title}: ${text}` : []))
      .join(' '),
  };
}
