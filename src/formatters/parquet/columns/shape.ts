import type { SchemaElement } from '../hyparquet.js';

/** `label` is text that repeats, and is stored with a dictionary. */
export type LeafType = 'text' | 'label' | 'int32' | 'int64' | 'float' | 'double' | 'boolean';

/** The type of a column. Every value may be null, but for the keys of a map, which are text. */
export type Shape = LeafType | { readonly list: Shape } | { readonly map: Shape } | { readonly struct: Columns };
export type Columns = Readonly<Record<string, Shape>>;

/** What Parquet stores of a nested column: one run of values for each leaf, with levels that say where they belong. */
export interface Leaf {
  readonly index: number;
  readonly path: readonly string[];
  readonly type: LeafType;
  /** The definition level of a value that is present, and the deepest repetition level. */
  readonly definition: number;
  readonly repetition: number;
}

export interface SchemaNode {
  readonly name: string;
  readonly form: 'leaf' | 'list' | 'map' | 'struct';
  /** The definition level at which it is not null. A list or map has items from one level higher. */
  readonly definition: number;
  /** For a list or map, the level of each item after the first. */
  readonly repetition: number;
  readonly children: readonly SchemaNode[];
  readonly leaves: readonly Leaf[];
}

export const PHYSICAL_TYPES = {
  text: 'BYTE_ARRAY',
  label: 'BYTE_ARRAY',
  int32: 'INT32',
  int64: 'INT64',
  float: 'FLOAT',
  double: 'DOUBLE',
  boolean: 'BOOLEAN',
} as const;

export class Schema {
  readonly elements: SchemaElement[] = [];
  readonly leaves: Leaf[] = [];
  readonly nodes: readonly SchemaNode[];

  constructor(readonly columns: Columns) {
    this.elements.push({ name: 'schema', num_children: Object.keys(columns).length });
    this.nodes = Object.entries(columns).map(([name, shape]) => this.add([name], shape, 1, 0));
  }

  /** Of a file that this class described. */
  static fromElements(elements: readonly SchemaElement[]): Schema {
    let next = 0;
    const readColumns = (count = 0): Columns =>
      Object.fromEntries(Array.from({ length: count }, () => [elements[next].name, readShape()]));
    function readShape(): Shape {
      const { type, converted_type: annotation, num_children: count } = elements[next++];
      if (type !== undefined) return type === 'BYTE_ARRAY' ? 'text' : (type.toLowerCase() as LeafType);
      if (annotation === undefined) return { struct: readColumns(count) };
      next += annotation === 'MAP' ? 2 : 1;
      return annotation === 'MAP' ? { map: readShape() } : { list: readShape() };
    }
    return new Schema(readColumns(elements[next++].num_children));
  }

  node(name: string): SchemaNode {
    return this.nodes.find((node) => node.name === name) as SchemaNode;
  }

  private add(path: string[], shape: Shape, definition: number, repetition: number, isKey = false): SchemaNode {
    const name = path[path.length - 1];
    const element = { name, repetition_type: isKey ? 'REQUIRED' : 'OPTIONAL' } as const;
    const firstLeaf = this.leaves.length;
    const node = (form: SchemaNode['form'], level: number, children: SchemaNode[]): SchemaNode => {
      return { name, form, definition, repetition: level, children, leaves: this.leaves.slice(firstLeaf) };
    };
    if (typeof shape === 'string') {
      const type = PHYSICAL_TYPES[shape];
      this.elements.push({ ...element, type, ...(type === 'BYTE_ARRAY' && annotate('UTF8', 'STRING')) });
      this.leaves.push({ index: firstLeaf, path, type: shape, definition, repetition });
      return node('leaf', repetition, []);
    }
    if ('struct' in shape) {
      const fields = Object.entries(shape.struct);
      this.elements.push({ ...element, num_children: fields.length });
      const children = fields.map(([field, inner]) => this.add([...path, field], inner, definition + 1, repetition));
      return node('struct', repetition, children);
    }
    const level = repetition + 1;
    if ('list' in shape) {
      this.elements.push({ ...element, num_children: 1, ...annotate('LIST', 'LIST') }, repeated('list', 1));
      return node('list', level, [this.add([...path, 'list', 'element'], shape.list, definition + 2, level)]);
    }
    this.elements.push({ ...element, num_children: 1, ...annotate('MAP', 'MAP') }, repeated('key_value', 2));
    const key = this.add([...path, 'key_value', 'key'], 'label', definition + 1, level, true);
    return node('map', level, [key, this.add([...path, 'key_value', 'value'], shape.map, definition + 2, level)]);
  }
}

function annotate(converted: 'UTF8' | 'LIST' | 'MAP', type: 'STRING' | 'LIST' | 'MAP'): Partial<SchemaElement> {
  return { converted_type: converted, logical_type: { type } };
}

function repeated(name: string, count: number): SchemaElement {
  return { name, repetition_type: 'REPEATED', num_children: count };
}

export function levelWidth(highest: number): number {
  return 32 - Math.clz32(highest);
}
