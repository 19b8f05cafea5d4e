//! Draws the rules of a grammar.
//!
//! Purely random rules seldom hold a cycle of four unit rules, and often derive every word, which hides any
//! fault that adds a sentence. So a grammar is a small random *core*, on which a few *motifs* are grafted.
//! Each motif is a situation that transformations are known to get wrong, in a random size:
//!
//! ```text
//! S → a S | b A c       the core, and a rule that grafts A on it
//! A → B | d             the motif "unit chain", closed to a cycle
//! B → C
//! C → A | e
//! ```
//!
//! Motifs take the terminals in turn. So each of their rules has sentences of its own, and losing or
//! confusing a rule shows in the language.

use super::specimen::{START, Specimen};
use crate::fuzz::dice::Dice;
use crate::grammar::{Rule, Symbol, TermId, VarId};

/// The level from which on grammars grow no further.
const TOP_LEVEL: usize = 10;
/// The highest level rises by one after this many trials.
const TRIALS_PER_LEVEL: usize = 4;
/// These sizes pass the ten digits and the 26 letters that a transformation may take its names from.
const LARGE_SIZES: [usize; 4] = [11, 13, 28, 32];
/// A rule with `k` nullable variables becomes `2ᵏ` rules in the textbook, so a long rule has few variables.
const MAX_VARIABLES_IN_LONG_RULE: usize = 4;

/// How large a grammar is to be.
#[derive(Clone, Copy, Debug)]
pub(super) struct GrammarScale {
    /// The variables of the core.
    pub(super) variables: usize,
    pub(super) terminals: usize,
    pub(super) motifs: usize,
    /// The longest chain, cycle or repetition in a motif. It is at least 2.
    pub(super) reach: usize,
    /// Whether one of the [`LARGE_SIZES`] may occur.
    pub(super) may_be_large: bool,
}

impl GrammarScale {
    /// The first trials are tiny, and later ones are of any size.
    pub(super) fn of_trial(number: usize, dice: &mut Dice) -> Self {
        // At the top level there are up to 6 variables in the core, 8 terminals and 3 motifs of reach 7.
        let highest = TOP_LEVEL.min(number / TRIALS_PER_LEVEL + 1);
        let level = dice.within(highest.div_ceil(3)..=highest);
        let motifs = dice.within(level.min(4) / 4..=level.div_ceil(4));
        Self {
            // A large core would drown the motifs.
            variables: dice.within(1..=1 + level / (1 + motifs.max(1))),
            terminals: dice.within(level.min(2)..=level.min(7) + 1),
            motifs,
            reach: 2 + level / 2,
            may_be_large: level >= TOP_LEVEL / 2,
        }
    }
}

/// Draws a grammar that has a sentence other than ε.
pub(super) fn grow(scale: GrammarScale, dice: &mut Dice) -> Specimen {
    let mut growth = Growth { dice, scale, rules: Vec::new(), variables: scale.variables, turn: 0 };
    growth.core();
    for _ in 0..scale.motifs {
        growth.motif();
    }
    if !Specimen::with_plain_names(START, &growth.rules).has_nonempty_sentence() {
        growth.add_exit(START);
    }
    // A fixed point that is computed in one sweep is right in one order of the rules, and wrong in another.
    match growth.dice.below(4) {
        0 | 1 => growth.rules.sort_by_key(|rule| rule.lhs),
        2 => growth.rules.reverse(),
        _ => growth.dice.shuffle(&mut growth.rules),
    }
    Specimen::with_plain_names(START, &growth.rules)
}

/// A grammar while it is drawn.
struct Growth<'a, 'd> {
    dice: &'a mut Dice<'d>,
    scale: GrammarScale,
    rules: Vec<Rule>,
    /// The number of variables so far.
    variables: usize,
    /// The number of terminals that have been taken in turn.
    turn: usize,
}

/// Symbols and rules.
impl Growth<'_, '_> {
    fn add(&mut self, lhs: VarId, rhs: impl Into<Vec<Symbol>>) {
        self.rules.push(Rule::new(lhs, rhs));
    }

    /// Adds a rule that is one terminal.
    fn add_exit(&mut self, lhs: VarId) {
        let terminal = self.next_terminal();
        self.add(lhs, [terminal]);
    }

    fn new_variable(&mut self) -> VarId {
        self.variables += 1;
        VarId::new(self.variables - 1)
    }

    /// A new variable that derives a terminal.
    fn new_leaf(&mut self) -> VarId {
        let leaf = self.new_variable();
        self.add_exit(leaf);
        leaf
    }

    /// A new variable that derives ε, and mostly a terminal too.
    fn new_optional(&mut self) -> Symbol {
        let optional = if self.dice.one_in(4) { self.new_variable() } else { self.new_leaf() };
        self.add(optional, []);
        Symbol::Var(optional)
    }

    fn any_variable(&mut self) -> VarId {
        VarId::new(self.dice.below(self.variables))
    }

    fn any_terminal(&mut self) -> Symbol {
        Symbol::Term(TermId::new(self.dice.below(self.scale.terminals)))
    }

    fn next_terminal(&mut self) -> Symbol {
        self.turn += 1;
        Symbol::Term(TermId::new(self.turn % self.scale.terminals))
    }

    /// So many symbols, most of them terminals.
    fn row(&mut self, length: usize) -> Vec<Symbol> {
        let mut row = Vec::new();
        let mut variables_left = MAX_VARIABLES_IN_LONG_RULE;
        for _ in 0..length {
            if variables_left == 0 || !self.dice.one_in(3) {
                row.push(self.next_terminal());
                continue;
            }
            variables_left -= 1;
            let var = if self.dice.one_in(2) { self.new_leaf() } else { self.any_variable() };
            row.push(Symbol::Var(var));
        }
        row
    }

    /// Makes `host` use `var`, in a new rule or in one that it has.
    fn graft(&mut self, host: VarId, var: VarId) {
        let used = Symbol::Var(var);
        let rhs = match self.dice.below(7) {
            0 => vec![self.next_terminal(), used],
            1 => vec![used, self.next_terminal()],
            2 => vec![self.next_terminal(), used, self.next_terminal()],
            3 => vec![used],
            4 => vec![used, used],
            _ => {
                if let Some(rule) = self.rules.iter_mut().find(|rule| rule.lhs == host) {
                    rule.rhs.insert(self.dice.within(0..=rule.rhs.len()), used);
                    return;
                }
                vec![used]
            }
        };
        self.add(host, rhs);
    }
}

/// The core.
impl Growth<'_, '_> {
    fn core(&mut self) {
        // In a tame core a terminal follows the first symbol of each rule, as in most exercises. Otherwise
        // nearly every grammar with ε would have a variable that derives itself.
        let is_tame = self.dice.one_in(2);
        for var in (0..self.variables).map(VarId::new) {
            let mut has_exit = false;
            for _ in 0..self.dice.within(1..=3) {
                let rule = Rule::new(var, self.random_right_side(is_tame));
                has_exit |= rule.vars().all(|used| used > var);
                self.rules.push(rule);
            }
            // Most variables are to be useful: they derive a sentence, and an earlier variable uses them.
            if !has_exit && !self.dice.one_in(6) {
                self.add_exit(var);
            }
            let is_used = self.rules.iter().any(|rule| rule.lhs < var && rule.vars().any(|used| used == var));
            if var != START && !is_used && !self.dice.one_in(6) {
                let host = VarId::new(self.dice.below(var.index()));
                self.graft(host, var);
            }
        }
    }

    fn random_right_side(&mut self, is_tame: bool) -> Vec<Symbol> {
        let length = *self.dice.pick(&[1, 0, 1, 2, 2, 2, 3, 3, 4]);
        let mut rhs = Vec::new();
        for position in 0..length.min(self.scale.reach) {
            let must_be_terminal = is_tame && (position == 1 || length == 1);
            let is_variable = !must_be_terminal && self.dice.below(5) >= 2;
            rhs.push(if is_variable { Symbol::Var(self.any_variable()) } else { self.any_terminal() });
        }
        rhs
    }
}

/// The motifs. Each adds rules to its `head`, and to new variables below that.
impl Growth<'_, '_> {
    fn motif(&mut self) {
        let mut head = self.any_variable();
        if !self.dice.one_in(3) {
            let host = head;
            head = self.new_variable();
            self.graft(host, head);
        }
        match self.dice.below(16) {
            0..=2 => self.nullable_chain(head),
            3 | 4 => self.many_nullables(head),
            5..=7 => self.unit_chain(head),
            8 => self.long_rule(head),
            9 | 10 => self.similar_rules(head),
            11 | 12 => self.recursion(head),
            13 | 14 => self.useless_rules(head),
            _ if self.scale.may_be_large => self.something_large(head),
            _ => self.long_rule(head),
        }
    }

    /// `A → B B`, `B → C`, `C → ε`: the head is nullable, but only through several steps.
    fn nullable_chain(&mut self, head: VarId) {
        let mut link = head;
        let mut may_double = true;
        for _ in 0..self.dice.within(1..=self.scale.reach) {
            let next = self.new_variable();
            let mut rhs = vec![Symbol::Var(next)];
            match self.dice.below(5) {
                3 => rhs.insert(self.dice.below(2), self.new_optional()),
                // Doubling at every link would make the sentences exponentially long.
                4 if may_double => {
                    rhs.push(Symbol::Var(next));
                    may_double = false;
                }
                _ => {}
            }
            self.add(link, rhs);
            if self.dice.one_in(3) {
                self.add_exit(link);
            }
            link = next;
        }
        self.add(link, []);
        if self.dice.one_in(2) {
            self.add_exit(link);
        }
    }

    /// `A → B a B C B`: each subset of the nullable variables in a rule can be left out.
    fn many_nullables(&mut self, head: VarId) {
        let mut optional = self.new_optional();
        let mut rhs = vec![optional];
        let has_terminals = !self.dice.one_in(3);
        for _ in 1..self.dice.within(2..=self.scale.reach) {
            if has_terminals && !self.dice.one_in(3) {
                rhs.push(self.next_terminal());
            }
            if self.dice.one_in(3) {
                optional = self.new_optional();
            }
            rhs.push(optional);
        }
        self.add(head, rhs);
    }

    /// `A → B | a`, `B → C`, `C → A | b`: a chain of unit rules, which may end in a cycle.
    fn unit_chain(&mut self, head: VarId) {
        let mut links = vec![head];
        for _ in 1..self.dice.within(1..=self.scale.reach) {
            links.push(self.new_variable());
        }
        let last = links[links.len() - 1];
        let end = match self.dice.below(4) {
            0 => self.new_leaf(),
            1 => *self.dice.pick(&links),
            _ => head,
        };
        for (index, &link) in links.iter().enumerate() {
            let next = links.get(index + 1).copied().unwrap_or(end);
            let mut rhs = vec![Symbol::Var(next)];
            // Beside a nullable variable, the unit rule appears only once the ε-rules are gone.
            if self.dice.one_in(6) {
                rhs.insert(self.dice.below(2), self.new_optional());
            }
            self.add(link, rhs);
            if link == last || self.dice.one_in(2) {
                let length = self.dice.within(1..=2);
                let exit = self.row(length);
                self.add(link, exit);
            }
        }
        // A second way into the chain shows whether its later links have got all their rules too.
        if self.dice.one_in(2) {
            let entrance = *self.dice.pick(&links);
            self.graft(START, entrance);
        }
    }

    fn long_rule(&mut self, head: VarId) {
        let length = self.dice.within(3..=self.scale.reach + 2);
        let rhs = self.row(length);
        self.add(head, rhs);
    }

    /// `A → a b c d`, `B → a b e d`: rules with a common beginning or end, which tempt to share new variables.
    fn similar_rules(&mut self, head: VarId) {
        let length = self.dice.within(2..=self.scale.reach.min(5) + 1);
        let original = self.row(length);
        self.add(head, original.clone());
        for _ in 0..self.dice.within(1..=3) {
            let mut rhs = original.clone();
            let place = self.dice.below(length);
            let other_place = self.dice.below(length);
            match self.dice.below(5) {
                0 => rhs[place] = self.next_terminal(),
                1 => {
                    rhs[place] = self.next_terminal();
                    rhs[other_place] = self.next_terminal();
                }
                2 => rhs.swap(place, other_place),
                3 => rhs.insert(place, self.next_terminal()),
                _ => rhs.truncate(place + 1),
            }
            let mut lhs = head;
            if self.dice.one_in(3) {
                lhs = self.new_variable();
                self.graft(START, lhs);
            }
            self.add(lhs, rhs);
        }
    }

    /// `A → B a`, `B → C A b | c`: a cycle of left or right recursion, which nullable variables may hide.
    fn recursion(&mut self, head: VarId) {
        let is_right = self.dice.one_in(4);
        let length = self.dice.within(1..=self.scale.reach.min(4));
        let mut link = head;
        for step in 1..=length {
            let next = if step == length { head } else { self.new_variable() };
            let mut rhs = vec![Symbol::Var(next)];
            rhs.push(if self.dice.one_in(6) { Symbol::Var(link) } else { self.next_terminal() });
            if self.dice.one_in(4) {
                rhs.insert(0, self.new_optional());
            }
            if is_right {
                rhs.reverse();
            }
            self.add(link, rhs);
            if step == length && self.dice.one_in(4) {
                self.add(link, []);
            } else if step == length || self.dice.one_in(2) {
                self.add_exit(link);
            }
            link = next;
        }
    }

    /// `A → D B | a`, `D → D b`, `B → c`: `D` derives nothing, and once it is gone, nothing reaches `B`.
    fn useless_rules(&mut self, head: VarId) {
        self.add_exit(head);
        let dead = self.new_variable();
        let terminal = self.next_terminal();
        match self.dice.below(5) {
            0 => self.add(dead, [Symbol::Var(dead), terminal]),
            1 => self.add(dead, [Symbol::Var(dead)]),
            2 => {
                let partner = self.new_variable();
                self.add(dead, [terminal, Symbol::Var(partner)]);
                self.add(partner, [Symbol::Var(dead)]);
            }
            // This variable derives sentences, and even uses the head, but nothing uses it.
            3 => {
                let below = self.new_leaf();
                self.add(dead, [Symbol::Var(head), Symbol::Var(below)]);
                return;
            }
            // The variable has no rule at all.
            _ => {}
        }
        if self.dice.one_in(2) {
            let companion = self.new_leaf();
            self.add(head, [Symbol::Var(dead), Symbol::Var(companion)]);
        } else {
            self.graft(head, dead);
        }
    }

    /// A very long rule, a long chain of variables, or many alternatives.
    fn something_large(&mut self, head: VarId) {
        self.scale.may_be_large = false;
        let size = *self.dice.pick(&LARGE_SIZES);
        match self.dice.below(4) {
            0 | 1 => {
                let rhs: Vec<Symbol> = (0..size).map(|_| self.any_terminal()).collect();
                self.add(head, rhs);
            }
            2 => {
                let mut link = head;
                for _ in 0..size {
                    let next = self.new_variable();
                    let terminal = self.any_terminal();
                    self.add(link, [terminal, Symbol::Var(next)]);
                    link = next;
                }
                self.add_exit(link);
            }
            _ => {
                for _ in 0..size {
                    let rhs: Vec<Symbol> = (0..3).map(|_| self.any_terminal()).collect();
                    self.add(head, rhs);
                }
            }
        }
    }
}
