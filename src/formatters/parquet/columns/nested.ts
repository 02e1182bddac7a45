import type { Column } from './column.js';
import type { ColumnBuilder } from './column-builder.js';
import type { SchemaNode } from './shape.js';

/** Spreads a value over the leaves of its column. Lists are arrays; maps and structs are objects. */
export function shred(node: SchemaNode, value: unknown, builders: readonly ColumnBuilder[], repetition = 0): void {
  const { form, children, leaves } = node;
  if (value === null || value === undefined) {
    addNothing(node, node.definition - 1, builders, repetition);
  } else if (form === 'leaf') {
    if (typeof value === 'string') builders[leaves[0].index].addText(value, repetition);
    else builders[leaves[0].index].addNumber(Number(value), repetition);
  } else if (form === 'struct') {
    const fields = value as Record<string, unknown>;
    for (const child of children) {
      shred(child, Object.hasOwn(fields, child.name) ? fields[child.name] : undefined, builders, repetition);
    }
  } else {
    const items = form === 'list' ? (value as readonly unknown[]) : Object.values(value);
    const keys = form === 'map' ? Object.keys(value) : undefined;
    if (items.length === 0) addNothing(node, node.definition, builders, repetition);
    for (let index = 0; index < items.length; index++) {
      const level = index === 0 ? repetition : node.repetition;
      if (keys !== undefined) shred(children[0], keys[index], builders, level);
      shred(children[children.length - 1], items[index], builders, level);
    }
  }
}

function addNothing(node: SchemaNode, level: number, builders: readonly ColumnBuilder[], repetition: number): void {
  for (const { index } of node.leaves) builders[index].addLevels(level, repetition);
}

/** The next value of a column, put together from its leaves. `columns` go by the leaves' indexes. */
export function assemble(node: SchemaNode, columns: readonly Column[]): unknown {
  const { form, children, leaves } = node;
  const first = columns[leaves[0].index];
  const level = first.definitions[first.position];
  const isList = form === 'list' || form === 'map';
  if (level < node.definition || (isList && level === node.definition)) {
    for (const { index } of leaves) columns[index].position++;
    return level < node.definition ? null : form === 'list' ? [] : {};
  }
  if (form === 'leaf') return nextValue(first);
  if (form === 'struct') {
    const fields: Record<string, unknown> = {};
    for (const child of children) fields[child.name] = assemble(child, columns);
    return fields;
  }
  const items: unknown[] = [];
  do {
    const item = assemble(children[0], columns);
    items.push(form === 'list' ? item : [item, assemble(children[1], columns)]);
  } while (first.position < first.count && first.repetitions[first.position] === node.repetition);
  return form === 'list' ? items : Object.fromEntries(items as [string, unknown][]);
}

function nextValue(column: Column): unknown {
  column.position++;
  const { type } = column.leaf;
  const entry = column.nextEntry();
  if (type === 'text' || type === 'label') return column.text(entry);
  return type === 'boolean' ? column.numbers[entry] === 1 : column.numbers[entry];
}
