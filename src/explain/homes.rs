//! Which lines of readable code each statement has become.

use std::ops::Range;

use crate::back::readable::{Link, Listing};

pub struct Homes<'a> {
    links: &'a [Link],
    /// For each statement, the index of its link.
    of_statement: Vec<Option<usize>>,
}

impl<'a> Homes<'a> {
    pub fn new(listing: &'a Listing) -> Self {
        let mut of_statement = vec![None; listing.program.size()];
        for (index, link) in listing.links.iter().enumerate() {
            link.statements.iter().for_each(|number| of_statement[*number] = Some(index));
        }
        Self { links: &listing.links, of_statement }
    }

    /// The statement's line, or all the lines of the idiom that it is a part of.
    pub fn lines(&self, statement: usize) -> Range<usize> {
        let idiom = self.idiom(statement);
        let Some(first) = self.of_statement[idiom.unwrap_or(statement)] else { return 0..0 };
        let links = &self.links[first..];
        let others = links.iter().take_while(|link| idiom.is_some() && link.idiom == idiom);
        links[0].line..others.last().unwrap_or(&links[0]).line + 1
    }

    /// The loop whose idiom the statement is a part of.
    pub fn idiom(&self, statement: usize) -> Option<usize> {
        self.links[self.of_statement[statement]?].idiom
    }

    pub fn share_a_line(&self, one: usize, other: usize) -> bool {
        self.of_statement[one].is_some() && self.of_statement[one] == self.of_statement[other]
    }
}
