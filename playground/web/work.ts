// The *work* is all that a user has typed and chosen. Links and the browser's storage hold it as
// JSON, in a format that every later version must still open: add fields, but change none.

export const LONGEST_TEXT = 4_000_000;
const FORMAT = 1;

/** By the names of the form's fields. A box that is not ticked is empty. */
export const DEFAULT_SETTINGS = {
  from: "brainfuck",
  to: "python",
  style: "readable",
  names: "",
  "cell-bits": "8",
  eof: "zero",
  tape: "both",
  "tape-limit": "",
  overflow: "wrap",
  io: "bytes",
  bang: "",
  "fix-input": "",
  "for-inputs": "",
  "stacked-labels": "",
  portable: "",
};

export type Settings = typeof DEFAULT_SETTINGS;
export const SETTING_NAMES = Object.keys(DEFAULT_SETTINGS) as (keyof Settings)[];

export interface Work {
  source: string;
  input: string;
  settings: Settings;
  /** Positions in the source, counted as JavaScript counts. */
  breakpoints: number[];
}

/** A text that changes whenever something does that a run depends on. */
export function meaningOf({ source, input, settings }: Work): string {
  const { from, eof, tape, overflow, io, bang } = settings;
  const dialect = [
    from,
    settings["cell-bits"],
    eof,
    tape,
    settings["tape-limit"],
    overflow,
    io,
    bang,
  ];
  return JSON.stringify([source, input, dialect]);
}

export function toJson({ source, input, settings, breakpoints }: Work): string {
  const changed = SETTING_NAMES.filter((name) => settings[name] !== DEFAULT_SETTINGS[name]);
  const stored = Object.fromEntries(changed.map((name) => [name, settings[name]]));
  return JSON.stringify({ format: FORMAT, source, input, settings: stored, breakpoints });
}

/** Anyone can write a link, so only known fields of the right type are taken. Throws on the rest. */
export function fromJson(json: string): Work {
  const stored = JSON.parse(json);
  if (stored?.format !== FORMAT || typeof stored.source !== "string") {
    throw new TypeError("this is not a work of the playground");
  }
  const text = (value: unknown, otherwise: string) =>
    typeof value === "string" ? value : otherwise;
  const settings = { ...DEFAULT_SETTINGS };
  for (const name of SETTING_NAMES) settings[name] = text(stored.settings?.[name], settings[name]);
  const breakpoints = Array.isArray(stored.breakpoints) ? stored.breakpoints : [];
  return {
    source: stored.source,
    input: text(stored.input, ""),
    settings,
    breakpoints: breakpoints.filter(Number.isInteger),
  };
}
