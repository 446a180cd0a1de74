import { randomUUID } from 'node:crypto';
import { Body, Controller, HttpCode, Post } from '@nestjs/common';
import { ApiOperation, ApiTags } from '@nestjs/swagger';
import {
  BooleanField,
  DomainError,
  type Fields,
  FreeField,
  IntegerField,
  InvalidInput,
  isRecord,
  messageOf,
  Parsed,
  parseJson,
  Route,
  TextField,
  toText,
} from '@trunkline/runtime';
import { ConfigurationStore } from '../configuration/configuration-store';
import type { SaltServer } from '../configuration/configuration.dto';
import { flattened, type SaltResult } from './result';
import { asResult, type Patience, SaltAdapter } from './salt-adapter';
import type { StateRun } from './salt-command';

class AdapterInput {
  @TextField({ description: 'A registered server, instead of HostName, Port, User and Password' })
  Server?: string;
  @TextField({ maxLength: 255 }) HostName?: string;
  @IntegerField({ min: 1 }) Port?: number;
  @TextField() User?: string;
  @TextField() Password?: string;
  @TextField({ maxLength: 200, description: 'The prefix of the results' }) Id?: string;
  @IntegerField({ min: 1, description: 'In seconds' }) Timeout?: number;
  @BooleanField() withRetry?: boolean;
}

class CommandInput extends AdapterInput {
  @TextField({ required: true, maxLength: 100_000 }) Cmd!: string;
  @BooleanField({ required: true, description: 'Whether to judge the output as that of a state run' })
  SlsExec!: boolean;
}

class RunInput extends AdapterInput {
  @FreeField({ description: "A glob, or minions' names as a list or with commas. By default *" })
  NodeList?: unknown;
  @FreeField({ description: 'Pillar data: an object, or its JSON' }) EnvParameters?: unknown;
  @FreeField({ description: 'Contents by file name: an object, or its JSON' }) FileParameters?: unknown;
}

class StateInput extends RunInput {
  @TextField({ required: true }) SlsName!: string;
}

class StateFileInput extends RunInput {
  @TextField({ required: true, description: 'A file in TRUNKLINE_APPC_SLS_DIR' }) SlsFile!: string;
}

/** ONAP's adapter and its graphs spell the word differently. */
const RESULT_PREFIXES = ['adaptor', 'adapter'].map((word) => `org.onap.appc.${word}.saltstack`);

@ApiTags('saltstack')
@Controller('appc/v1/saltstack')
export class AdapterController {
  constructor(
    private readonly adapter: SaltAdapter,
    private readonly store: ConfigurationStore,
  ) {}

  @Post('reqExecCommand')
  @HttpCode(200)
  @ApiOperation({ summary: 'Run any command on the Salt master. It needs the role admin' })
  command(@Body(Parsed) input: CommandInput): Promise<Fields> {
    return this.answer(input, (server, patience) =>
      this.adapter.command(server, input.Cmd, input.SlsExec, patience),
    );
  }

  @Post('reqExecSLS')
  @HttpCode(200)
  @Route({ access: 'operator' })
  @ApiOperation({ summary: 'Apply a state that the master has' })
  state(@Body(Parsed) input: StateInput): Promise<Fields> {
    return this.answer(input, (server, patience) =>
      this.adapter.state(server, { ...runOf(input), slsName: input.SlsName }, patience),
    );
  }

  @Post('reqExecSLSFile')
  @HttpCode(200)
  @Route({ access: 'operator' })
  @ApiOperation({ summary: 'Upload a state file and apply it' })
  stateFile(@Body(Parsed) input: StateFileInput): Promise<Fields> {
    return this.answer(input, (server, patience) =>
      this.adapter.stateFile(server, input.SlsFile, runOf(input), patience),
    );
  }

  private async answer(
    input: AdapterInput,
    call: (server: SaltServer, patience: Patience) => Promise<SaltResult>,
  ): Promise<Fields> {
    const { Id: id = randomUUID(), Timeout: timeout, withRetry } = input;
    const server = await this.serverOf(input);
    const { code, message, output } = await asResult(() => call(server, { timeout, withRetry }));
    const summary = RESULT_PREFIXES.map((prefix) => flattened({ result: { code }, message, Id: id }, prefix));
    return Object.assign(flattened(output, id), ...summary) as Fields;
  }

  private async serverOf({
    Server: name,
    HostName: host,
    Port: port,
    User: user,
    Password: password,
  }: AdapterInput): Promise<SaltServer> {
    if (name !== undefined) return this.store.server(name);
    if (host && user && password) return { host, port, user, password };
    const missing = Object.entries({ HostName: host, User: user, Password: password }).filter(
      ([, value]) => !value,
    );
    throw new InvalidInput(missing.map(([path]) => ({ path, message: 'is required without Server' })));
  }
}

function dictionaryOf(name: string, given: unknown): Fields {
  let value = given ?? {};
  try {
    if (typeof value === 'string') value = value.trim() === '' ? {} : (parseJson(value) ?? {});
  } catch (error) {
    throw new DomainError('invalid', `${name}: ${messageOf(error)}`);
  }
  if (!isRecord(value)) throw new DomainError('invalid', `${name} must be a JSON object`);
  return value;
}

function runOf({
  NodeList: nodes = '*',
  EnvParameters,
  FileParameters,
}: RunInput): Omit<StateRun, 'slsName'> {
  const names = [nodes]
    .flat()
    .flatMap((each) => toText(each).split(','))
    .map((name) => name.trim());
  const files = Object.entries(dictionaryOf('FileParameters', FileParameters));
  return {
    nodes: names.length === 1 && !Array.isArray(nodes) ? names.join() : names,
    pillar: dictionaryOf('EnvParameters', EnvParameters),
    files: Object.fromEntries(files.map(([name, content]) => [name, toText(content)])),
  };
}
