import { DomainError, InvalidInput, type Problem } from '@trunkline/runtime';

export class TemplateNotFound extends DomainError {
  constructor(id: string | undefined) {
    super('notFound', id === undefined ? 'There are no templates' : `Template ${id} does not exist`);
  }
}

/** The template is sound, but running it failed. */
export class ExecutionError extends DomainError {}

export function renderTbdmtError({ status, message, error }: Problem): object {
  if (error instanceof InvalidInput) {
    const details = error.violations.map((one) =>
      one.message.endsWith(' missing') ? one.message : `${one.path} ${one.message}`,
    );
    return { message: 'Validation Failed', details };
  }
  if (error instanceof TemplateNotFound) return { message: 'Template Not found', details: [message] };
  if (error instanceof ExecutionError)
    return { message: 'Error while executing template', details: [message] };
  return { message: status === 400 ? 'Validation Failed' : message, details: [message] };
}
