//! Under the dynamic lexer, looks for another tokenization that gets past a refused token.
//!
//! Recovery follows one tokenization, in which the longest token that the parser takes wins. Where that one is
//! stuck, there is an error only if all others are too. With `s → FLOAT | INT '..' INT`, the text `3..7` is stuck
//! after the `FLOAT` `3.`, and this search finds `INT '..'` in its place.
//!
//! The search is depth first, from the latest point backwards, and visits no state twice.

use rustc_hash::FxHashSet;

use super::trials::ErrorSite;
use crate::base::Result;
use crate::lex::MatchedToken;
use crate::parse::resumable::ParsePoint;

/// Other tokens for the text before an error.
pub(super) struct Rereading {
    /// The number of tokens that are taken back.
    pub(super) back: usize,
    pub(super) tokens: Vec<MatchedToken>,
    /// Whether these tokens end a sentence, and the rest of the text is skipped.
    pub(super) finishes: bool,
}

/// A row of tokens that the parser has taken, and the point after it.
struct RereadPath {
    tokens: Vec<MatchedToken>,
    point: ParsePoint,
}

impl ErrorSite<'_, '_> {
    /// Finds tokens that reach beyond the error or finish the input, while the work lasts.
    pub(super) fn reread(&mut self, work_limit: u64) -> Result<Option<Rereading>> {
        let mut signatures = FxHashSet::default();
        for back in 0..self.history.len() {
            self.parser.resume(self.point(back));
            let mut paths = vec![RereadPath { tokens: Vec::new(), point: self.parser.point() }];
            while let Some(RereadPath { tokens, point }) = paths.pop() {
                if point.place.at > self.error_at {
                    return Ok(Some(Rereading { back, tokens, finishes: false }));
                }
                if self.parser.work() >= work_limit {
                    return Ok(None);
                }
                let next = self.parser.walker.all_next(point.place)?;
                self.parser.resume(&point);
                if next.skipped_to == self.parser.text.len() && self.parser.finish()? {
                    return Ok(Some(Rereading { back, tokens, finishes: true }));
                }
                for token in next.tokens {
                    self.parser.resume(&point);
                    self.parser.place = point.place.moved_to(token.span.end);
                    if self.parser.insert(token.term)? && signatures.insert(self.parser.signature()) {
                        let longer = [&tokens[..], &[token]].concat();
                        paths.push(RereadPath { tokens: longer, point: self.parser.point() });
                    }
                }
            }
        }
        Ok(None)
    }
}
