//! Pieces of real programs, in families. Random commands alone would almost never spell the loops
//! that the optimiser looks for.
//!
//! The order of each list decides which program a seed draws.

/// Loops that look for a zero.
pub const SCANS: &[&str] = &["[>]", "[<]", "[>>]", "[<<]", "[>>>]", "[<<<<<]", "[>>>>>>>>>]"];
/// Loops that look for another value, such as -1.
pub const MARKER_SCANS: &[&str] =
    &["+[->+]-", "+[-<+]", "++[--<<++]--", "-[+>>>-]", "-[+<<<<<<<<<-]"];
/// Ifs whose arms leave the pointer on different cells, until a later loop brings them together.
pub const MOVING_IFS: &[&str] = &[
    ">+<[>-]>[>]<<",
    ">+<[>-]>[-<+++>>]<<",
    ">>-<<[>]>+[-<.>>+]<<",
    "<+>[-[-]<<<]<[-<<<]>>>[-]>",
    ">+<[>+>>]>[[-<+>]>+>>]<<<<",
    ">++++++++++<[->-[>+>>]>[+[-<+>]>+>>]<<<<<]",
];
/// Loops that move a row of values along the tape.
pub const SHIFTS: &[&str] = &["[[-<+>]>]", "[[->+<]<]", "[>[-<<+>>]>]", "[>[->>>++<<<]>+<<<<<]"];
/// Loops that carry a count along the tape, which says how far to go.
pub const FERRIES: &[&str] = &[
    "[-[->+<]>]",
    "[-[->>+<<]+>>]",
    "[>[->+<]<-[->+<]>]",
    "[>[->>>+<<<]<[->>>+<<<]>>>-]",
    "[>>[-]<<-[->>+<<]>+>]",
];
pub const MULTIPLICATIONS: &[&str] =
    &["[-]", "[+]", "[->+<]", "[->+++>--<<]", "[--->+<]", "[-->+<]", "[++++<->]"];
pub const COPIES: &[&str] =
    &["[->+>+<<]>>[-<<+>>]<<", "[->>+<<]>[-<+>]>[-<+>]<<", ">[-]<[->+<]>[-<++>]<"];
pub const CONDITIONALS: &[&str] =
    &["[>+<[-]]", ">[-]+<[>-<[-]]>[-<+>]<", "[[-]>.<]", "[>[-]+<-]", "[[->+<]>>+<<]"];
/// Nests of loops that each run at most once, and so choose among cases.
pub const LADDERS: &[&str] = &[
    "[->+<[->+<[->+<[->+<[->>+<<]]]]]",
    "[+[+[+[+[[-]>+<]]]]]",
    "[->+<[->->+<<[->+<[->->+<<[->+<[.-]]]]]]",
];
/// Loops that store a constant, multiply two cells, or add up a growing value.
pub const POLYNOMIALS: &[&str] = &[
    "[->[-]++<]",
    "[->[->+>+<<]>>[-<<+>>]<<<]",
    "[[->+>+<<]>>[-<<+>>]<<-]",
    ">>>[-]<<<[->+[->+>+<<]>>[-<<+>>]<<<]",
    ">>>>[-]<<<<[->+[->+>>+<<<]>>>[-<<<+>>>]<<[->+>+<<]>>[-<<+>>]<<<<]",
];
pub const DIVISIONS: &[&str] = &[
    "[->-[>+>>]>[+[-<+>]>+>>]<<<<<]",
    "[->>+<-[>>>]>[[<+>-]>+>>]<<<<<]",
    ">>[-]+<<[->-[>+>>]>[[-<+>]+>+>>]<<<<<]",
    "[->>[-]>[-]+<<[->+>[-]<<]>[-<+>]>[-<<+++++>>>+<]<<-<]",
];
pub const COMPARISONS: &[&str] = &[
    ">>[-]>[-]<<<[->>+<[->-]>[-<<[-]>>>>+<]<<<]",
    "[->>[-]>[-]+<<[->+>[-]<<]>[-<+>]>[-<<<[-]>+>>>+<]<<-<]",
    "[->[-[->+<]]>[-<+>]<<]",
];
/// Loops that work on one cell after another until they find a zero.
pub const WALKS: &[&str] = &[
    "[->>]",
    "[>+>>]<<<[<<<]",
    "[>>]<<[<<]",
    "[>[-<<+>>]>]<+<[<<]",
    "[[->+<]<]",
    "[<+<]>>[>>]",
    "[-[->>+<<]>>]",
    "[>]+<[<]",
    "[.>]",
];
/// A walk out along the tape, and another one back.
pub const ROUND_TRIPS: &[&str] = &[
    "[>+>>]<<<[<<<]",
    "[>]+<[<]",
    "[>>][-]+>+<[<<]",
    "[>>]<<-<<[<<]",
    "[>>]<<[>+<<<]",
    "[>[->+<]>>]<<<[>>[-<++>]<<<<<]",
    "[[-]+>>]>.<<<[<<]",
    "[<+<]>>[-<[-]+>>>]",
];
/// Code that prints or reads values which may be known in advance.
pub const TEXT: &[&str] =
    &["[-]+++.+.>[-].<", "[-]++.>+<.", ",[-]+", "+>,<[-]", "[.-][.]", ".+.>..<--.>.<", "+ +-> <>"];
/// Every family of brainfuck idioms.
pub const IDIOMS: &[&[&str]] = &[
    SCANS,
    MARKER_SCANS,
    MOVING_IFS,
    SHIFTS,
    FERRIES,
    MULTIPLICATIONS,
    COPIES,
    CONDITIONALS,
    LADDERS,
    POLYNOMIALS,
    DIVISIONS,
    COMPARISONS,
    WALKS,
    ROUND_TRIPS,
    TEXT,
];

/// `$+-?` loops on the labels `A` and `B`.
pub const REGISTER_LOOPS: &[&str] = &[
    "A?b-aB",
    "A?b+aB",
    "A?b-$+++$aB",
    "A?b---$+$aB",
    "A$--$-?baB",
    "A?b-?b-?b-$+$aB",
    "A?b-$?b-$aB",
    "A?b--$?b+++$aB",
    "A?b-$?+-$aB",
    "A?b-$aB",
    "A?b$+\n$-aB",
];
