import { type Command, Option } from 'commander';

export function fromOption(): Option {
  return new Option('--from <kind>', 'read a plain table or CSV of these').choices([
    'points',
    'inequalities',
  ]);
}

export function addSubcommands(program: Command): void {
  void program;
}
