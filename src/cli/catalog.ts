/** Commands with their summaries, by their group in the help. Each is a file of the same name in `commands/`. */
export const COMMAND_GROUPS: Readonly<Record<string, Readonly<Record<string, string>>>> = {
  'Run a tool in parallel': {
    pipe: 'cut the input into chunks, run a tool on each, and gather one result',
    tools: 'list the presets for pipe, and which are installed',
    plan: 'cut the input into a work folder, for a workflow engine',
    'run-chunk': 'run one chunk of a work folder',
    gather: "join a work folder's chunks into one result",
  },
  'Convert and arrange': {
    view: 'convert and select records',
    sort: 'sort by position or by name',
    merge: 'merge sorted inputs',
    index: 'index a file',
    dict: 'print, compare or merge sequence dictionaries',
    extract: 'print reference bases by region',
  },
  'Count and overlap': {
    flagstat: 'count reads by their flags',
    coverage: 'depth of reads or intervals',
    window: 'counts and aggregates in fixed or stepped windows',
    pileup: 'the bases of all reads at each position',
    join: 'join two inputs by overlap',
    kmers: 'count k-mers',
  },
  'From reads to calls': {
    trim: 'trim reads by length or quality',
    markdup: 'mark duplicate reads',
    call: 'call SNVs and short indels',
    normalize: 'left-align, trim and split variants',
    compare: 'score variants against a truth set, or compare reads',
  },
  Shell: {
    completion: 'print a completion script for bash or zsh',
  },
};

export const COMMAND_NAMES: readonly string[] = Object.values(COMMAND_GROUPS).flatMap(Object.keys);
