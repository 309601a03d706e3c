import { existsSync } from 'node:fs';
import { InputError, toFailure, WorkbenchError } from '../../../core/messages';
import { VERSION } from '../../paths';
import { parseArguments } from './arguments';
import { EXIT, type Command } from './command';
import { print, tell } from './output';

const COMMANDS = new Map(
  Object.entries(import.meta.glob<Command>('./commands/*.ts', { import: 'default' })).map(([file, load]) => [
    file.slice('./commands/'.length, -'.ts'.length),
    load,
  ]),
);
/** What `bqw [PROJECT]` does. */
const DEFAULT_COMMAND = 'open';

async function showHelp(name: string | undefined): Promise<void> {
  const { commandHelp, overview } = await import('./help');
  const load = COMMANDS.get(name ?? '');
  if (name && load) return print(commandHelp(name, await load()));
  const commands = [...COMMANDS].map(async ([name, load]): Promise<[string, Command]> => [name, await load()]);
  return print(overview(await Promise.all(commands)));
}

async function main(args: string[]): Promise<number | void> {
  const [first = ''] = args;
  if (first === '--version' || first === '-v') return print(`${VERSION}\n`);
  if (first === 'help') return showHelp(args[1]);
  if (args.includes('--help') || args.includes('-h')) return showHelp(first);
  const named = COMMANDS.has(first);
  if (!named && !/^$|^-|\.bqw$/i.test(first) && !existsSync(first)) {
    throw new InputError(
      first,
      `there is no such command or project. The commands are ${[...COMMANDS.keys()].join(', ')}.`,
    );
  }
  const name = named ? first : DEFAULT_COMMAND;
  const command = await (COMMANDS.get(name) as () => Promise<Command>)();
  return command.run(...parseArguments(name, command, args.slice(named ? 1 : 0)));
}

function report(error: unknown): number {
  const unforeseen = error instanceof Error && !(error instanceof WorkbenchError);
  tell(unforeseen && process.env.BQW_DEBUG ? String(error.stack) : `bqw: ${toFailure(error).message}`);
  return error instanceof InputError ? EXIT.badInput : EXIT.failed;
}

// A reader such as `head` may leave early, which is no failure. Results come only after the project is saved.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? EXIT.done : report(error)),
);

process.exitCode = (await main(process.argv.slice(2)).catch(report)) ?? EXIT.done;
