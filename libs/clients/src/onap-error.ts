import { asList, asRecord, asText } from '@trunkline/runtime';

/** The exception inside the `requestError` body that SO, A&AI and SDC share. */
export function onapException(body: unknown): { text: string | undefined; variables: string[] } {
  const { serviceException, policyException } = asRecord(asRecord(body).requestError);
  const { text, variables } = asRecord(serviceException ?? policyException);
  return { text: asText(text), variables: asList(variables).map((variable) => asText(variable) ?? '') };
}

/** Its text with the `%1` placeholders filled. */
export function explainOnapError(body: unknown): string | undefined {
  const { text, variables } = onapException(body);
  return text?.replace(/%(\d)/g, (placeholder, index: string) => variables[Number(index) - 1] ?? placeholder);
}
