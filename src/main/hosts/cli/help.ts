import { usageOf } from './arguments';
import type { Command } from './command';

function listing(pairs: string[][]): string {
  const width = Math.max(0, ...pairs.map(([term]) => term.length));
  return pairs.map(([term, text]) => `  ${term.padEnd(width)}  ${text}\n`).join('');
}

export function commandHelp(name: string, command: Command): string {
  const options = Object.entries(command.options).map(([option, { value = '', help }]) => [
    `--${option} ${value}`,
    help,
  ]);
  return `Usage: ${usageOf(name, command)} [options]\n\n${command.summary}\n\n${listing(options)}`;
}

export function overview(commands: [name: string, command: Command][]): string {
  return [
    'BQ Workbench: Bayesian quadrature with true weights.\n',
    listing(commands.map(([name, command]) => [usageOf(name, command), command.summary])),
    '"bqw COMMAND --help" lists a command\'s options.',
    'Exit status: 0 done, 1 a row or the run failed, 2 bad input.\n',
  ].join('\n');
}
