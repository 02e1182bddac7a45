// Finds what a released API promised and the current one lacks. Both are given as their snapshots' text.

const TOKEN = /'[^']*'|"[^"]*"|=>|\.\.\.|[\w$]+|\S/g;
const CLOSERS = { '{': '}', '(': ')', '[': ']', '<': '>' };

/** A list of tokens, in which each bracketed part is one `{ bracket, items }`. */
function parse(text) {
  const tokens = (text.match(TOKEN) ?? []).map((token) => token.replace(/^"(.*)"$/, "'$1'")).reverse();
  const readUntil = (closer) => {
    const items = [];
    for (let token = tokens.pop(); token !== undefined && token !== closer; token = tokens.pop())
      items.push(Object.hasOwn(CLOSERS, token) ? { bracket: token, items: readUntil(CLOSERS[token]) } : token);
    return items;
  };
  return readUntil(undefined);
}

const spell = (items) =>
  items.map((item) => (item.bracket ? item.bracket + spell(item.items) + CLOSERS[item.bracket] : item)).join(' ');

function split(items, ...separators) {
  const parts = [[]];
  for (const item of items) {
    if (separators.includes(item)) parts.push([]);
    else parts.at(-1).push(item);
  }
  return parts.filter((part) => part.length > 0);
}

const keptIn = (current) => (released) => current.some((candidate) => isKept(released, candidate));
const isOptional = (items) => split(items, ':')[0].some((item) => ['?', '...', '='].includes(item));
const isInterface = ([keyword]) => keyword === 'interface';
const isLiteral = (items) => items.length === 1 && /^'/.test(items[0]);

/** Whether the two are equal, but for added members, union values, listed values and optional parameters. */
function isKept(released, current) {
  const at = released.findIndex((item) => [':', '=', '=>'].includes(item));
  if (at >= 0) {
    const sides = [(items) => items.slice(0, at), (items) => items.slice(at + 1)];
    return current[at] === released[at] && sides.every((side) => isKept(side(released), side(current)));
  }
  if (released.includes('|') || current.includes('|')) return split(released, '|').every(keptIn(split(current, '|')));
  return released.length === current.length && released.every((item, index) => isItemKept(item, current[index]));
}

function isItemKept(released, current) {
  if (released.bracket === undefined) return released === current;
  if (released.bracket !== current.bracket) return false;
  const [before, after] = [released, current].map(({ items }) => split(items, released.bracket === '{' ? ';' : ','));
  const isValueList = released.bracket === '[' && before.length > 0 && before.every(isLiteral);
  if (released.bracket === '{' || isValueList) return before.every(keptIn(after));
  return (
    before.every((part, index) => isKept(part, after[index] ?? [])) && after.slice(before.length).every(isOptional)
  );
}

/** Each export, overload, type, class or interface. The last two have their members and what they extend apart. */
function parseDeclarations(text) {
  return text
    .trim()
    .split(/\n+(?=[a-z])/)
    .map((statement) => {
      const items = parse(statement.replace(/;$/, ''));
      const name = /^(?:abstract class|class|interface) (\w+)/.exec(statement)?.[1];
      if (name === undefined) return { head: items, bases: [], members: [] };
      const [head, ...bases] = split(items.slice(0, -1), 'extends', 'implements', ',');
      return { name, head, bases, members: split(items.at(-1).items, ';') };
    });
}

/** With all that it inherits, since a member may move to a base. */
function allMembers({ head, bases, members }, declarations) {
  const inherited = bases.flatMap(([base]) => {
    // A class gets nothing from an interface that it implements.
    const parent = declarations.find((other) => other.name === base && isInterface(other.head) === isInterface(head));
    return parent === undefined ? [] : allMembers(parent, declarations);
  });
  return [...members, ...bases.map((base) => ['extends', ...base]), ...inherited];
}

export function findLibraryBreaks(releasedText, currentText) {
  const [before, after] = [releasedText, currentText].map(parseDeclarations);
  return before.flatMap((released) => {
    // Modules may use one name for different things.
    const candidates = after.filter(({ head }) => isKept(released.head, head));
    const breaks = candidates.map((current) => {
      const [promised, present] = [allMembers(released, before), allMembers(current, after)];
      const isNewDemand = (member) =>
        member[0] !== 'extends' && !isOptional(member) && !promised.some((old) => isKept(old, member));
      return [
        ...promised.filter((member) => !keptIn(present)(member)).map((member) => `lost ${spell(member)}`),
        ...(/Options$/.test(released.name) ? present.filter(isNewDemand) : []).map(
          (member) => `needs ${spell(member)}`,
        ),
      ];
    });
    const [fewest = ['is gone or changed']] = breaks.sort((one, other) => one.length - other.length);
    return fewest.map((problem) => `${spell(released.head)}: ${problem}`);
  });
}

/** A usage line, or each spelling of an option with the kind of its value and each of its choices. */
function commandFacts(line) {
  const [, command, flags, value = '', choices] =
    /^(\S+ \S+) (-\S+(?:, -\S+)*)(?: ([<[])\S+)?(?: (\S+))?$/.exec(line) ?? [];
  if (command === undefined) return [line];
  return flags.split(', ').flatMap((flag) => {
    const option = `${command} ${flag}${value && ` ${value}VALUE${CLOSERS[value]}`}`;
    return choices === undefined ? [option] : choices.split('|').map((choice) => `${option} = ${choice}`);
  });
}

export function findCommandBreaks(releasedText, currentText) {
  const [before, after] = [releasedText, currentText].map((text) => text.trim().split('\n').flatMap(commandFacts));
  // An option that no longer lists its choices takes any value.
  return before.filter((fact) => !after.includes(fact) && !after.includes(fact.split(' = ')[0]));
}
