import type { Output } from '../../../io/open-sink.js';
import type { Variant, VariantHeader } from '../../../model/variant/variant.js';
import type { WriteOptions } from '../../../streams/writing/options.js';
import { RecordWriter } from '../../../streams/writing/record-writer.js';
import { VARIANT_CLASSES, type VariantClass } from './scores.js';

export type ClassOutputs = Readonly<Partial<Record<VariantClass, Output>>>;

interface ClassFile {
  readonly writer: RecordWriter;
  readonly header: VariantHeader;
  readonly waiting: Variant[];
}

/** The files that get the records of each class. */
export class ClassFiles {
  private readonly files = new Map<VariantClass, ClassFile>();

  /** Misses are the truth's records, and all others are the calls'. */
  async open(outputs: ClassOutputs, calls: VariantHeader, truth: VariantHeader, options: WriteOptions): Promise<void> {
    for (const verdict of VARIANT_CLASSES) {
      const [output, header] = [outputs[verdict], verdict === 'falseNegatives' ? truth : calls];
      if (output === undefined) continue;
      this.files.set(verdict, { writer: await RecordWriter.open(output, header, options), header, waiting: [] });
    }
  }

  add(verdict: VariantClass, line: Buffer): void {
    const file = this.files.get(verdict);
    file?.waiting.push(file.header.view(line, 0, line.length));
  }

  async flush(): Promise<void> {
    for (const { writer, header, waiting } of this.files.values())
      await writer.write({ header, records: waiting.splice(0) });
  }

  async finish(): Promise<void> {
    await this.flush();
    for (const { writer } of this.files.values()) await writer.finish();
  }

  /** Harmless after `finish`. */
  async abort(): Promise<void> {
    for (const { writer } of this.files.values()) await writer.abort();
  }
}
