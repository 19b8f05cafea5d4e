//! Random text that a pattern matches.
//!
//! The regex is walked from its root: an alternation takes one branch, a repetition a few rounds, and a
//! class one member. Assertions are ignored, so the text only *probably* matches, and callers check it.

use fancy_regex::Expr;
use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rustc_hash::FxHashMap;

use super::simulation::groups;
use crate::grammar::{CharSet, Pattern};

/// Nested counts such as `(a{1000}){1000}` are given up after this many steps.
const MAX_STEPS: usize = 100_000;
/// A recursive pattern is given up after this many calls, since they may never come to an end.
const MAX_CALLS: usize = 16;
/// Of each kind of character, a class offers at most this many.
const MAX_MEMBERS: usize = 256;
/// The share of the characters that lie on an edge, under [`CharChoice::WithEdges`].
const EDGE_SHARE: f64 = 0.3;

/// The kinds of character, from the easiest to read to the hardest.
const KINDS: [&[(char, char)]; 6] = [
    &[('0', '9'), ('a', 'z')],
    &[('A', 'Z')],
    &[('!', '/'), (':', '@'), ('[', '`'), ('{', '~')],
    &[(' ', ' '), ('\n', '\n')],
    &[('¡', 'ſ')],
    &[('\0', char::MAX)],
];

/// How far a draw may stray from the plainest text. A caller raises it when plain text does not serve.
#[derive(Clone, Copy, Debug)]
pub(super) struct Variety {
    /// The most rounds that a repetition takes beyond those that it must.
    pub(super) extra_repeats: usize,
    pub(super) characters: CharChoice,
}

impl Variety {
    /// Short text of the characters that are easiest to read.
    pub(super) const PLAIN: Self = Self { extra_repeats: 2, characters: CharChoice::OneLine };
}

/// Which of its members a class may give.
#[derive(Clone, Copy, Debug)]
pub(super) enum CharChoice {
    /// Those of the easiest kind that it has.
    Easiest,
    /// The same, but a line break only if there is no blank.
    OneLine,
    /// Those of any kind.
    AnyKind,
    /// Those of any kind, and often the first or last of a range, where hand-written lexers go wrong.
    WithEdges,
}

/// The characters that are drawn from one class.
#[derive(Debug, Default)]
struct ClassMembers {
    /// One list for each of the [`KINDS`] of which the class has any.
    by_kind: Vec<Vec<char>>,
    /// The first and the last character of each range.
    edges: Vec<char>,
}

#[derive(Debug)]
pub(super) struct Drawer {
    pub(super) rng: ChaCha8Rng,
    /// The members of each class that has been met, by its regex.
    members: FxHashMap<String, ClassMembers>,
}

/// A pattern in the form that [`Drawer::draw`] takes.
pub(super) fn syntax_tree(pattern: &Pattern) -> Expr {
    match pattern {
        Pattern::Literal(text) => Expr::Literal { val: text.clone(), casei: false },
        Pattern::Regex(regex) | Pattern::Antlr(regex) => {
            Expr::parse_tree(regex).map_or(Expr::Empty, |tree| tree.expr)
        }
    }
}

impl Drawer {
    pub(super) fn new(seed: u64) -> Self {
        Self { rng: ChaCha8Rng::seed_from_u64(seed), members: FxHashMap::default() }
    }

    pub(super) fn draw(&mut self, pattern: &Expr, variety: Variety) -> String {
        let mut text = String::new();
        let mut pending = vec![pattern];
        let mut calls = 0;
        for _ in 0..MAX_STEPS {
            let Some(expr) = pending.pop() else { break };
            match expr {
                Expr::Literal { val, .. } => text.push_str(val),
                Expr::Any { .. } => text.extend(self.member(".", variety)),
                Expr::GeneralNewline { .. } => text.push('\n'),
                Expr::Delegate { inner, .. } => text.extend(self.member(inner, variety)),
                Expr::Concat(parts) => pending.extend(parts.iter().rev()),
                Expr::Alt(branches) => pending.extend(branches.choose(&mut self.rng)),
                Expr::Group(inner) => pending.push(inner),
                Expr::AtomicGroup(inner) => pending.push(inner),
                Expr::SubroutineCall(_) if calls == MAX_CALLS => break,
                Expr::SubroutineCall(group) => {
                    calls += 1;
                    pending.extend(groups(pattern).get(*group));
                }
                Expr::Repeat { child, lo, hi, .. } => {
                    let most = (*hi).clamp(*lo, lo.saturating_add(variety.extra_repeats));
                    let rounds = self.rng.random_range(*lo..=most);
                    let room = MAX_STEPS.saturating_sub(pending.len());
                    pending.extend(std::iter::repeat_n(&**child, rounds.min(room)));
                }
                _ => {}
            }
        }
        text
    }

    /// A member of a class, which is given as a regex. `None` if the class is empty.
    pub(super) fn member(&mut self, class: &str, variety: Variety) -> Option<char> {
        if !self.members.contains_key(class) {
            let members = CharSet::of_regex(class).map(|set| ClassMembers::new(&set));
            self.members.insert(class.to_owned(), members.unwrap_or_default());
        }
        let members = &self.members[class];
        let candidates = match variety.characters {
            CharChoice::OneLine if members.by_kind.first()?.first() == Some(&'\n') => {
                // A line break comes before a blank, and only these two are of their kind.
                return members.by_kind[0].last().copied();
            }
            CharChoice::Easiest | CharChoice::OneLine => members.by_kind.first()?,
            CharChoice::WithEdges if self.rng.random_bool(EDGE_SHARE) => &members.edges,
            CharChoice::AnyKind | CharChoice::WithEdges => members.by_kind.choose(&mut self.rng)?,
        };
        candidates.choose(&mut self.rng).copied()
    }
}

impl ClassMembers {
    fn new(set: &CharSet) -> Self {
        let mut by_kind = Vec::new();
        for ranges in KINDS {
            let other_kinds = CharSet::new(ranges.iter().copied()).complement();
            let of_this_kind = set.clone().without(&other_kinds);
            let members: Vec<char> =
                of_this_kind.ranges().flat_map(|(low, high)| low..=high).take(MAX_MEMBERS).collect();
            if !members.is_empty() {
                by_kind.push(members);
            }
        }
        Self { by_kind, edges: set.ranges().flat_map(|(low, high)| [low, high]).collect() }
    }
}

/// Whether some part of a pattern can repeat a varying number of times, as in a name or a number.
pub(super) fn has_loop(pattern: &Expr) -> bool {
    let mut pending = vec![pattern];
    while let Some(expr) = pending.pop() {
        if matches!(expr, Expr::Repeat { lo, hi, .. } if *hi > 1 && hi > lo) {
            return true;
        }
        pending.extend(expr.children_iter());
    }
    false
}
