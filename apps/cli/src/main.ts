import { codeOf, DomainError, messageOf, ROLES } from '@trunkline/runtime';
import { Command } from 'commander';
import { demo } from './commands/demo';
import { onboard } from './commands/onboard';
import { order } from './commands/order';
import { up } from './commands/up';
import { user } from './commands/user';
import { VERSION } from './installation';
import { APPS } from './platform/apps';

const URL_OPTION = [
  '--url <url>',
  'the platform, with user:password@ if it has users (default: TRUNKLINE_URL, or this machine)',
] as const;

const program = new Command('trunkline')
  .description('Turns service orders into running network services')
  .version(VERSION);

program
  .command('up')
  .description('run the platform until it is told to stop')
  .argument('[app...]', `only some of ${APPS.map(({ name }) => name).join(', ')}`)
  .action(up);
program
  .command('demo')
  .description('order an example on a temporary platform, show it and delete it')
  .action(demo);
program
  .command('onboard')
  .description('add a service to the catalog')
  .argument('<package>', 'a CSAR, a zip or a folder')
  .option(...URL_OPTION)
  .action(onboard);
program
  .command('order')
  .description('place a service order')
  .argument('<file>', 'the order as JSON, or - for standard input')
  .option('--wait', 'show its steps until it ends, and exit 1 unless it completes')
  .option(...URL_OPTION)
  .action(order);
program
  .command('user')
  .description('print an entry for TRUNKLINE_USERS, reading the password from standard input')
  .argument('<name>')
  .argument('<role...>', ROLES.join(', '))
  .action(user);

// A reader that has gone away, such as `head`, must not end the platform before it has stopped its database.
process.stdout.on('error', () => undefined);

try {
  await program.parseAsync();
} catch (error) {
  const foreseen = error instanceof DomainError || codeOf(error) !== undefined;
  console.error('trunkline:', foreseen ? messageOf(error) : error);
  process.exitCode = 1;
}
process.stdout.write('', () => process.exit());
