// What page.html gives the player. The scripts beside this file are joined into one, in that page.

/** A `Frame` of src/explain/frame.rs, as a list to keep the page small. */
type PackedFrame = [
  event: string,
  endsCommand: number,
  endsLine: number,
  firstLine: number,
  endLine: number,
  source: number,
  pointer: number,
  depth: number,
  printed: number,
  read: number,
  changes: [key: number, value: string][],
  heading?: string,
];

declare const FRAMES: PackedFrame[];
declare const INPUT: Uint8Array;
declare const OUTPUT: Uint8Array;
/** How many commands ran before the first frame, and how many up to the last. */
declare const EARLIER_COMMANDS: number;
declare const COMMANDS: number;
/** The frame to open at, unless the run never came to the place that was asked for. */
declare const FOCUS: number | null;
/** Offsets in the source. */
declare const BREAKPOINTS: number[];

/** What a page inside the playground tells it. */
type PlayerMessage =
  | { kind: "breakpoints"; offsets: number[] }
  | { kind: "record"; focus: { command: number } | { breakpointAfter: number } }
  | { kind: "close" };
