import { DomainError, type Problem } from '@trunkline/runtime';

export const refusal = (message: string): DomainError => new DomainError('invalid', message);

export function renderNamingError({ status, message, method }: Problem): unknown {
  const errorId = status === 500 ? 'err-0500' : method === 'DELETE' ? 'NELGEN-0002' : 'NELGEN-0003';
  return { error: { errorId, message } };
}
