/** The complement of each IUPAC letter, in its own case. Any other byte stays as it is. */
export const COMPLEMENTS: Uint8Array = Uint8Array.from({ length: 256 }, (_, byte) => {
  const at = 'ACGTUMRYKVHDBacgtumrykvhdb'.indexOf(String.fromCharCode(byte));
  return at < 0 ? byte : 'TGCAAKYRMBDHVtgcaakyrmbdhv'.charCodeAt(at);
});

export function reverseComplement(bases: Uint8Array): Buffer {
  const result = Buffer.allocUnsafe(bases.length);
  for (let at = 0; at < bases.length; at++) result[bases.length - 1 - at] = COMPLEMENTS[bases[at]];
  return result;
}

const UPPER_CASE = Uint8Array.from({ length: 256 }, (_, byte) => (byte >= 97 && byte <= 122 ? byte - 32 : byte));

export function toUpperCase(letters: Uint8Array, target: Uint8Array = letters): void {
  for (let at = 0; at < letters.length; at++) target[at] = UPPER_CASE[letters[at]];
}
