import { type ChildProcess, execFile } from 'node:child_process';
import { codeOf, DomainError, MEBIBYTE } from '@trunkline/runtime';

export interface Invocation {
  /** What to tell the operator if the program is not there. */
  advice: string;
  timeoutMs: number;
  environment?: Record<string, string>;
  folder?: string;
  input?: string;
}

/** A program ran and did not succeed. */
export class ProgramFailure extends Error {}

const running = new Set<ChildProcess>();
process.on('exit', () => running.forEach((child) => child.kill('SIGKILL')));

/** Runs a program without a shell and without this process's settings. Resolves to its output. */
export function runProgram(program: string, args: string[], call: Invocation): Promise<string> {
  const options = {
    cwd: call.folder,
    // A version manager's shim finds the real program through HOME.
    env: { PATH: process.env.PATH, HOME: process.env.HOME, ...call.environment },
    timeout: call.timeoutMs,
    killSignal: 'SIGKILL' as const,
    maxBuffer: 64 * MEBIBYTE,
  };
  return new Promise((resolve, reject) => {
    const child = execFile(program, args, options, (error, stdout, stderr) => {
      running.delete(child);
      if (!error) resolve(stdout);
      else if (['ENOENT', 'EACCES'].includes(codeOf(error) ?? ''))
        reject(new DomainError('conflict', `The program ${program} cannot be run. ${call.advice}`));
      else if (error.killed) reject(new ProgramFailure(`it did not end within ${call.timeoutMs / 1000} s`));
      else reject(new ProgramFailure(stderr.trim() || `it ended with ${error.signal ?? error.code ?? ''}`));
    });
    running.add(child);
    child.stdin?.on('error', () => undefined).end(call.input);
  });
}
