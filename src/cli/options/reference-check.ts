import { Option } from 'commander';
import { type NormalizerOptions, REFERENCE_CHECKS } from '../../tools/native/normalize/normalizer.js';

export interface ReferenceCheckFlags {
  readonly checkRef?: NormalizerOptions['checkReference'];
}

export function referenceCheckOption(): Option {
  const description = 'for a REF that disagrees with the reference (default: error)';
  return new Option('--check-ref <ACTION>', description).choices(REFERENCE_CHECKS);
}
