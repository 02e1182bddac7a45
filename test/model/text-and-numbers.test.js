import test from 'ava';
import fc from 'fast-check';
import { ByteWriter } from '../../dist/model/byte-writer.js';
import { formatFixed, formatFloat, parseFloatBytes } from '../../dist/model/numbers.js';
import { decodeText, encodeText } from '../../dist/model/text.js';
import { output, shell } from '../support/run.js';

const seeded = { seed: 1, numRuns: 2000 };

test('any bytes survive being held in a string', (t) => {
  const fragments = fc.oneof(
    fc.uint8Array({ maxLength: 4 }),
    fc.constantFrom('é', '€', '😀', '𐂀', '\ufffd').map(Buffer.from),
  );
  const property = fc.property(fc.array(fragments), (parts) =>
    encodeText(decodeText(Buffer.concat(parts))).equals(Buffer.concat(parts)),
  );
  t.notThrows(() => fc.assert(property, seeded));
  t.is(decodeText(Buffer.from('Zoë')), 'Zoë');
});

test('whole numbers are written as String writes them', (t) => {
  const edges = fc.constantFrom(0, 9, 10, 9999, 10_000, 99_999_999, 1e8, -1, -10_000, -(2 ** 31), 2 ** 31, 2 ** 40);
  const property = fc.property(fc.array(fc.oneof(fc.integer(), fc.nat(20_000), edges)), (values) => {
    const writer = new ByteWriter(1);
    for (const value of values) writer.decimal(value);
    return writer.written().toString() === values.join('');
  });
  t.notThrows(() => fc.assert(property, seeded));
});

test("floats are spelled as C's printf spells them, ties included", async (t) => {
  const values = [
    0.5,
    2.5,
    0.125,
    0.375,
    100000.5,
    100001.5,
    1234565,
    999999.5,
    2 ** -14,
    2 ** -13,
    -(2 ** 40),
    1e6,
    3,
  ];
  const expected = await output(
    shell(`printf '%g %.2f %.0f\\n' ${values.map((value) => `${value} `.repeat(3)).join('')}`),
  );
  const spell = (value) => `${formatFloat(value)} ${formatFixed(value, 2)} ${formatFixed(value, 0)}\n`;
  t.is(values.map(spell).join(''), expected);
});

test('floats are read from bytes as Number reads them', (t) => {
  const property = fc.property(fc.stringMatching(/^-?\d{1,10}(\.\d{0,9})?(e-?\d)?$/), (text) =>
    Object.is(parseFloatBytes(Buffer.from(text), 0, text.length), Number(text)),
  );
  t.notThrows(() => fc.assert(property, seeded));
  for (const text of ['', '.', '1.2.3', '1x', '0x10'])
    t.is(parseFloatBytes(Buffer.from(text), 0, text.length), undefined);
});
