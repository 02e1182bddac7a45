import test from 'ava';
import { ContigOrder } from '../../dist/streams/contig-order.js';

test('a contig waits only for an input that has it still to come', (t) => {
  const order = new ContigOrder((name) => name.replace('chr', ''));
  order.declare(0, ['chr2', 'chr1']);
  order.declare(2, ['1', '3']);
  t.true(order.isAwaited('1', ['chr2', '9', '1']));
  t.false(order.isAwaited('chr2', ['chr2', '9', '1']));
  t.false(order.isAwaited('9', ['chr2', '9', '1']));
  t.false(order.isAwaited('1', [undefined, '9', '1']));
});

test('contigs that were entered are known under any name, and tell whether the order is bytewise', (t) => {
  const order = new ContigOrder((name) => name.replace('chr', ''));
  for (const name of ['chr1', 'chr2']) order.enter(name);
  t.deepEqual([order.wasEntered('1'), order.wasEntered('10'), order.isBytewise], [true, false, true]);
  order.enter('chr10');
  t.deepEqual([order.current, order.isBytewise], ['chr10', false]);
});
