// The library's messages name the options of the command line. Here those are fields of the page.

/** The first that matches counts. */
const FIELDS: [flag: RegExp, label: string][] = [
  [/--input(?: TEXT)?(?: \(--input '' for none\))?/g, "Build the input in"],
  [/--for-inputs/g, "Only for inputs that match"],
  [/--stacked-labels/g, "More than 26 labels"],
  [/--portable/g, "brainfuck for any interpreter"],
  [/--cell-bits/g, "Cell bits"],
  [/--overflow/g, "Overflow"],
  [/--eof/g, "End of input"],
  [/--tape-limit/g, "Most cells"],
  [/--tape/g, "Tape"],
  [/--io/g, "Read and print"],
  [/--bang/g, "Input follows a !"],
  [/--names/g, "names"],
];

export function inWordsOfPage(message: string): string {
  return FIELDS.reduce(
    (text, [flag, label]) => text.replace(flag, `the option “${label}”`),
    message,
  );
}
