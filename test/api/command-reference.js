// The generated part of docs/commands.md: each command's help, with every shared option described once.
import { Help } from 'commander';

const WIDTH = 110;
/** An option that this many commands have is shared. */
const LEAST_COMMANDS = 5;
/** A group of this many options that an earlier command has too is described there alone. */
const LEAST_OPTIONS = 3;

const help = Object.assign(new Help(), { helpWidth: WIDTH });
const nameOf = (command) => command.name().split(' ')[1];
const groupOf = (option) => option.helpGroupHeading ?? 'Options:';
const keyOf = (option) => `${option.flags} ${help.optionDescription(option)}`;
const fenced = (text) => `\`\`\`text\n${text}\`\`\`\n`;

function groupBy(options, key) {
  const groups = new Map();
  for (const option of options) groups.set(key(option), [...(groups.get(key(option)) ?? []), option]);
  return groups;
}

function describeShared(shared) {
  const width = Math.max(...shared.map(({ flags }) => flags.length));
  const groups = [...groupBy(shared, groupOf)].map(([heading, options]) => {
    const items = options.map((option) => help.formatItem(option.flags, width, help.optionDescription(option), help));
    return `${heading}\n${items.join('\n')}\n`;
  });
  return `## Shared options\n\nEach command below lists those that it takes.\n\n${fenced(groups.join('\n'))}`;
}

function helpWith(command, options) {
  let text = '';
  command.configureHelp({ visibleOptions: () => options });
  command.configureOutput({
    writeOut: (part) => {
      text += part;
    },
    getOutHelpWidth: () => WIDTH,
    getOutHasColors: () => false,
  });
  command.outputHelp();
  return text;
}

function listFlags(label, options) {
  const flags = options.map(({ short, long }) => `\`${short ?? long}\``);
  return `${help.boxWrap(`${label}: ${flags.join(', ')}.`, WIDTH)}\n`;
}

export function describeCommands(commands) {
  const uses = groupBy(
    commands.flatMap((command) => help.visibleOptions(command)),
    keyOf,
  );
  const isShared = (option) => uses.get(keyOf(option)).length >= LEAST_COMMANDS;
  const describedUnder = new Map();
  const sections = commands.map((command) => {
    const options = help.visibleOptions(command);
    const firstUser = (option) => describedUnder.get(keyOf(option));
    const repeated = groupBy(
      options.filter((option) => !isShared(option) && firstUser(option)),
      firstUser,
    );
    const elsewhere = [...repeated].filter(([, group]) => group.length >= LEAST_OPTIONS);
    const own = options.filter((option) => !isShared(option) && !elsewhere.some(([, group]) => group.includes(option)));
    for (const option of own) if (!firstUser(option)) describedUnder.set(keyOf(option), nameOf(command));
    return [
      `## ${nameOf(command)}\n`,
      fenced(helpWith(command, own)),
      ...elsewhere.map(([name, group]) => listFlags(`As for [${name}](#${name})`, group)),
      listFlags('[Shared options](#shared-options)', options.filter(isShared)),
    ].join('\n');
  });
  return [describeShared([...uses.values()].map(([first]) => first).filter(isShared)), ...sections].join('\n');
}
