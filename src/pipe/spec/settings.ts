import { resolve } from 'node:path';
import { resolveFormat } from '../../formatters/registry.js';
import { absoluteLocation } from '../../io/location.js';
import { checkChoice, checkWholeNumbers } from '../../model/check-options.js';
import { quote, UsageError } from '../../model/errors.js';
import type { Header, RecordKind } from '../../model/record.js';
import { findDirectory } from './directory.js';
import { KEEP_MODES, MEND_POLICIES, type PipeOptions, SEAM_POLICIES, TIMEOUT_POLICIES } from './options.js';
import { resolveRuntime } from './runtime-settings.js';
import { resolveTableSettings } from './table-settings.js';

type Defaulted = 'keep' | 'flank' | 'seams' | 'onTimeout' | 'retries' | 'runEmpty' | 'files' | 'env';

/** Options that are checked, have their defaults, and can be stored as JSON. */
export interface Settings
  extends Omit<PipeOptions, Defaulted | 'cwd' | 'feed' | 'expect' | 'collect'>,
    Required<Pick<PipeOptions, Defaulted>> {
  readonly flank: number;
  /** Whether the user chose to let a known loss pass. */
  readonly allowsLoss?: boolean;
  /** @internal Whether the input is a genome, so that the tool is fed nothing and finds its own data. */
  readonly isOverGenome?: boolean;
  readonly feed?: string;
  readonly expect?: string;
  readonly sum?: string;
  readonly reference?: string;
  readonly collect?: readonly Collected[];
  /** For each of those, the absolute path of its gathered file. */
  readonly collectTo?: readonly string[];
  /** Where the tool runs. */
  readonly directory: string;
}

/** How the file `name` in `{scratch}` is gathered. */
export interface Collected extends Pick<Settings, 'keep' | 'expect' | 'sum' | 'reduce'> {
  readonly name: string;
}

export const DEFAULT_FLANK = 1000;
// A timer that is set for longer fires at once.
export const LONGEST_TIMEOUT = 2 ** 31 - 1;

export function hasPositions(kind: RecordKind | 'any'): boolean {
  return kind !== 'sequence' && kind !== 'line';
}

/** Whether these records can be cut by region. */
export function isOrdered({ kind, dictionary }: Header): boolean {
  return hasPositions(kind) && (kind !== 'alignment' || dictionary.size > 0);
}

/** Gives the settings for an input. Until that has been opened, its records are taken to have positions. */
export type SettingsFor = (input?: Header) => Settings;

/** Checks the options, and fills in their defaults. */
export function resolveSettings(options: PipeOptions & { reference?: string }): SettingsFor {
  checkOptions(options);
  const directory = findDirectory(options.cwd);
  const { command, shell, chunkSize, chunks, chunkRecords, flank, timeout, minChunkSize, reference } = options;
  const [feed, expect] = [options.feed, options.expect].map((format) => (format ? resolveFormat(format) : undefined));
  const table = resolveTableSettings(options, expect?.name);
  const obstacle =
    (chunkRecords !== undefined && '--chunk-records makes chunks without a region') ||
    (table.sum !== undefined && '--sum gives each record to one chunk') ||
    (table.columns === undefined &&
      (table.headerLines !== undefined || (expect !== undefined && !hasPositions(expect.kind))) &&
      'the expected format has no positions without --columns');
  const usualKeep = table.reduce !== undefined && table.columns === undefined ? 'all' : 'start';
  const keeping = (keep: Settings['keep']): Pick<Settings, 'keep' | 'flank'> => ({
    keep,
    flank:
      typeof flank === 'number' ? flank : keep === 'start' || (keep === 'clip' && flank === 'auto') ? DEFAULT_FLANK : 0,
  });
  const settings: Settings = {
    command,
    shell,
    feed: feed?.name,
    alsoReads: options.alsoReads,
    feedTags: options.feedTags,
    exactBlocks: options.exactBlocks,
    tagsLeftOut: options.tagsLeftOut,
    oneInput: options.oneInput,
    expect: expect?.name,
    ...table,
    chunkSize,
    chunks,
    chunkRecords,
    ...keeping(obstacle ? keepAll(options.keep, obstacle) : (options.keep ?? usualKeep)),
    mend: options.mend ?? (flank === 'auto' ? 'fields' : flank === undefined ? 'records' : 'off'),
    ignoreFields: options.ignoreFields,
    ...seamPolicy(options.seams),
    timeout,
    onTimeout: options.onTimeout ?? 'fail',
    minChunkSize,
    retries: options.retries ?? 0,
    runEmpty: options.runEmpty ?? false,
    files: (options.files ?? []).map((path) => resolve(path)),
    env: options.env ?? {},
    ...resolveRuntime(options),
    reference: reference === undefined ? undefined : absoluteLocation(reference),
    directory,
    ...(options.logDir !== undefined && { logDir: resolve(options.logDir) }),
  };
  return (input) => {
    if (input === undefined || isOrdered(input)) return settings;
    if (chunkSize !== undefined) {
      const overGenome =
        input.textFormat === 'fasta' ? ', or put {region} or {bed} in the command to cut a reference' : '';
      throw new UsageError(
        `--chunk-size counts bases, and these records have no positions. Use --chunk-records${overGenome}`,
      );
    }
    return { ...settings, ...keeping(keepAll(options.keep, 'the input has no positions')) };
  };
}

export function seamPolicy(asked: PipeOptions['seams']): Pick<Settings, 'seams' | 'allowsLoss'> {
  checkChoice('seams', asked, SEAM_POLICIES);
  return { seams: asked ?? 'warn', allowsLoss: asked === 'warn' || asked === 'off' };
}

function keepAll(asked: PipeOptions['keep'], obstacle: string): 'all' {
  if (asked === undefined || asked === 'all') return 'all';
  throw new UsageError(`--keep ${asked} needs regions, but ${obstacle}. Use --keep all`);
}

function checkOptions(options: PipeOptions): void {
  const { command, shell, chunkSize, chunks, chunkRecords, timeout } = options;
  if ((command === undefined) === (shell === undefined) || !(shell?.trim() || command?.[0])) {
    throw new UsageError("name one tool to run: -- COMMAND [ARG...], --shell 'SCRIPT' or --tool NAME");
  }
  if (command !== undefined && !(Array.isArray(command) && command.every((word) => typeof word === 'string'))) {
    throw new UsageError("command must be a list of words, such as ['grep', '-v', 'x']. A script goes in shell");
  }
  if ([chunkSize, chunks, chunkRecords].filter((value) => value !== undefined).length > 1) {
    throw new UsageError('give only one of --chunk-size, --chunks and --chunk-records');
  }
  const { minChunkSize, flank, retries } = options;
  checkWholeNumbers(
    { chunkSize: chunkSize === 'contig' ? undefined : chunkSize, chunks, chunkRecords, minChunkSize },
    1,
  );
  checkWholeNumbers({ flank: flank === 'auto' ? undefined : flank, retries });
  checkFieldNames(options.ignoreFields);
  checkChoice('keep', options.keep, KEEP_MODES);
  checkChoice('mend', options.mend, MEND_POLICIES);
  checkChoice('onTimeout', options.onTimeout, TIMEOUT_POLICIES);
  if (timeout !== undefined && !(timeout > 0 && timeout <= LONGEST_TIMEOUT)) {
    throw new UsageError('the timeout must be more than 0, and less than 24 days');
  }
  if (timeout === undefined && (options.onTimeout ?? 'fail') !== 'fail') {
    throw new UsageError('--on-timeout needs a --timeout');
  }
  const badFolder = (['cwd', 'logDir'] as const).find((name) => !isPathOrAbsent(options[name]));
  if (badFolder !== undefined) throw new UsageError(`${badFolder} must be the path of a folder`);
  const badName = Object.keys(options.env ?? {}).find((name) => !/^[^=\0]+$/.test(name));
  if (badName !== undefined) throw new UsageError(`${quote(badName)} can't be the name of a variable`);
}

function isPathOrAbsent(value: unknown): boolean {
  return value === undefined || (typeof value === 'string' && value !== '');
}

export function checkFieldNames(names: readonly string[] = []): void {
  if (Array.isArray(names) && names.every((name) => typeof name === 'string' && name !== '')) return;
  throw new UsageError("ignoreFields must be a list of names, such as ['QUAL', 'INFO/ODDS']");
}

/** Whether neighbouring chunks are compared. */
export function hasSeams({ keep, seams }: Pick<Settings, 'keep' | 'seams'>): boolean {
  return keep !== 'all' && seams !== 'off';
}
