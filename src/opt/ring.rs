//! Scans on a ring.
//!
//! At run time a ring lies between two margins of zeros, and is turned when the pointer nears one. A
//! scan that comes to a margin stops there, though the cell that this stands for may not be zero.
//! So it is repeated until the cell really is.

use super::rewrite_statements;
use super::scans::as_scan;
use crate::ir::{Kind, Program, Scan};

pub fn scans(program: &mut Program) {
    let arithmetic = program.arithmetic;
    rewrite_statements(program, &mut |mut statement, output| {
        // No margin stops a search for a marker, so that stays the loop that it is.
        if let Kind::Loop(repeated) = &mut statement.kind
            && let Some((scan @ Scan { until: 0, .. }, span)) = as_scan(repeated, arithmetic)
        {
            repeated.body = vec![Kind::Scan(scan).at(span)];
        }
        output.push(statement);
    });
}
