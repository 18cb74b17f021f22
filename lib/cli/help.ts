import type { Command } from 'commander';
import { FreshetError, suggest } from '../core/index.js';
import type { OptionHelp } from '../scenario/index.js';

function describe({ path, types, takes, unit, usual, description }: OptionHelp): string {
  const notes = [
    takes,
    unit,
    usual !== undefined && `default ${JSON.stringify(usual)}`,
    types.length > 0 && `for ${types.join(', ')}`,
  ];
  return `  ${path}  (${notes.filter(Boolean).join('; ')})${description ? `\n      ${description}` : ''}`;
}

/** Without a word, only the keys at the top. */
async function printOptions(word?: string): Promise<void> {
  const models = Object.entries(await (await import('./file-schemas.js')).optionLists());
  const isWanted = ({ path, types, takes, description }: OptionHelp): boolean =>
    word === undefined
      ? !path.includes('.')
      : `${path} ${types} ${takes} ${description}`.toLowerCase().includes(word.toLowerCase());
  const sections = models
    .map(([heading, options]) => [heading, ...options.filter(isWanted).map(describe)])
    .filter((lines) => lines.length > 1);
  if (sections.length === 0) {
    const keys = new Set(
      models.flatMap(([, options]) => options.flatMap(({ path }) => (path.includes('.') ? [] : path))),
    );
    throw new FreshetError(
      'INVALID_ARGUMENT',
      `no option has "${word}" in it. ${suggest(word ?? '', [...keys])}`,
    );
  }
  const hint =
    word === undefined
      ? ['"freshet help options WORD" shows the keys within these, and all that mention the word.']
      : [];
  console.log([...sections.map((lines) => lines.join('\n')), ...hint].join('\n\n'));
}

export function addHelp(program: Command): void {
  program
    .helpCommand(false)
    .command('help')
    .description('explain a command, or with "options" the keys of scenario and study files')
    .argument('[topic]', 'a command, or "options"')
    .argument('[word]', 'only the options that mention it')
    .action((topic?: string, word?: string) => {
      if (topic === 'options') return printOptions(word);
      const command = topic === undefined ? program : program.commands.find((one) => one.name() === topic);
      if (command) return (command.commands.find((one) => one.name() === word) ?? command).outputHelp();
      const topics = [...program.commands.map((one) => one.name()), 'options'];
      throw new FreshetError(
        'INVALID_ARGUMENT',
        `there is no help on "${topic}". ${suggest(topic ?? '', topics)}`,
      );
    });
}
