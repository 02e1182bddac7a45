const SPLIT_MATES = String.raw`
  function to(file) { return ENVIRON["LOCIFLOW_SCRATCH"] "/" file ".fq" }
  NR % 4 == 1 { record = ""; name = $1; isFirst = name ~ /\/1$/; sub(/\/[12]$/, "", name) }
  { record = record $0 "\n" }
  NR % 4 { next }
  held != "" && name == heldName {
    printf "%s", (isFirst ? record : held) > to("1"); printf "%s", (isFirst ? held : record) > to("2"); held = ""; next
  }
  { printf "%s", held > to("single"); held = record; heldName = name }
  END { printf "%s", held > to("single") }`.replace(/\n */g, ' ');

/**
 * A script for an aligner that takes either two files of mates or one of single reads, and writes SAM. `align` is run
 * for each kind that a chunk has, with `$kind` as `paired` or `single`, and the files in the array `reads`.
 */
export function alignApart(align: string): string {
  return [
    `awk '${SPLIT_MATES}' || exit`,
    `align() { ${align}; }`,
    'kind=single reads=({scratch}/single.fq)',
    'if [[ ! -s {scratch}/1.fq ]]; then align "$@"; exit; fi',
    '(kind=paired reads=({scratch}/1.fq {scratch}/2.fq); align "$@") || exit',
    `[[ ! -s {scratch}/single.fq ]] || align "$@" | sed '/^@/d'`,
  ].join('; ');
}
