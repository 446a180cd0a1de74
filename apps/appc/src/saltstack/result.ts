import { asRecord, asText, type Fields, isRecord, toText } from '@trunkline/runtime';

/** The adapter's own codes. They are not HTTP's, nor the LCM API's. */
export const CODES = {
  success: 200,
  unreadableOutput: 600,
  notJson: 601,
  unknownHost: 610,
  badFile: 611,
  loginRefused: 613,
  stateFailed: 670,
  sshFailed: 695,
  badRequest: 698,
  otherExit: 699,
};

const CODE_OF_EXIT: Record<number, number> = {
  1: CODES.badRequest,
  255: CODES.badRequest,
  5: CODES.loginRefused,
  65: CODES.loginRefused,
  67: CODES.unknownHost,
  73: CODES.unknownHost,
};
const MAX_MESSAGE = 2000;

export interface SaltResult {
  code: number;
  message: string;
  /** What Salt printed, parsed. */
  output?: unknown;
}

export class AdapterFailure extends Error {
  constructor(
    readonly code: number,
    message: string,
  ) {
    super(message);
  }
}

export interface Completion {
  exitCode: number;
  stdout: string;
  stderr: string;
}

const resultOf = (code: number, message: string, output?: unknown): SaltResult => ({
  code,
  message: message.trim().slice(0, MAX_MESSAGE).replaceAll('\0', '').toWellFormed(),
  output,
});

function parsed(stdout: string): unknown {
  try {
    return JSON.parse(stdout);
  } catch {
    return undefined;
  }
}

/** Salt ends with a status of its own when a state fails, so its output is looked at first. */
export function judge({ exitCode, stdout, stderr }: Completion, isStateRun: boolean): SaltResult {
  const output = parsed(stdout);
  const minions = Object.entries(asRecord(output));
  if (isStateRun && minions.length > 0) {
    const failures = minions.flatMap(([minion, answer]) =>
      failuresOf(answer).map((reason) => `${minion}: ${reason}`),
    );
    // Today's Salt prints no retcode, which callers of the adapter read.
    const withCodes = minions.map(
      ([minion, answer]) =>
        [
          minion,
          isRecord(answer) ? { retcode: Number(failuresOf(answer).length > 0), ...answer } : answer,
        ] as const,
    );
    if (failures.length > 0)
      return resultOf(CODES.stateFailed, failures.join('; '), Object.fromEntries(withCodes));
    if (exitCode === 0) return resultOf(CODES.success, 'Success', Object.fromEntries(withCodes));
  }
  if (exitCode !== 0)
    return resultOf(
      CODE_OF_EXIT[exitCode] ?? CODES.otherExit,
      `The command ended with ${exitCode}: ${stderr.trim()} ${stdout}`,
      output,
    );
  if (!isStateRun) return resultOf(CODES.success, 'Success', output ?? stdout);
  return output === undefined
    ? resultOf(CODES.notJson, `Salt's output is not JSON: ${stdout}`)
    : resultOf(
        isRecord(output) ? CODES.stateFailed : CODES.unreadableOutput,
        `No minion answered: ${stdout} ${stderr}`,
        output,
      );
}

/** A minion answers with its states, or with text if it could not render them or was not there. */
function failuresOf(answer: unknown): string[] {
  if (!isRecord(answer)) return [[answer].flat().map(toText).join(' ')];
  const states = Object.values(isRecord(answer.ret) ? answer.ret : answer)
    .filter(isRecord)
    .filter((state) => 'result' in state);
  const failed = states
    .filter(({ result }) => result === false)
    .map(
      ({ __id__: id, name, comment }) => `${asText(id ?? name) ?? 'a state'}: ${toText(comment ?? 'failed')}`,
    );
  if (failed.length > 0) return failed;
  if (answer.retcode !== undefined)
    return Number(answer.retcode) === 0 ? [] : [`retcode ${toText(answer.retcode)}`];
  return states.length > 0 ? [] : ['no state ran'];
}

/** `<prefix>.<a>.<b>`, with `[i]` and `_length` for lists. */
export function flattened(value: unknown, prefix: string): Fields {
  const entriesOf = (each: unknown, key: string): [string, string][] => {
    if (Array.isArray(each))
      return [
        ...each.flatMap((item, index) => entriesOf(item, `${key}[${index}]`)),
        [`${key}_length`, String(each.length)],
      ];
    if (isRecord(each))
      return Object.entries(each).flatMap(([name, child]) => entriesOf(child, `${key}.${name}`));
    return each === undefined ? [] : [[key, toText(each)]];
  };
  return Object.fromEntries(entriesOf(value, prefix));
}
