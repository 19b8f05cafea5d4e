//! Derives rows of terminals.
//!
//! Most begin as a *sentential form*: a piece of a rule is put into a context that leads up to the start symbol,
//! and then each variable is filled with a subtree. For `'[' list ']'` that may give
//!
//! ```text
//! term '+' '[' list ']'      and then      1 + [ 2 , 3 ]
//! ```

use rustc_hash::FxHashSet;

use crate::analysis::{Contexts, ParentPlace, Shortest, recursion};
use crate::base::{Meter, Result};
use crate::fuzz::dice::Dice;
use crate::generate::{TreeGrower, UsableRules};
use crate::grammar::{Cfg, Grammar, RuleId, Symbol, TermId, VarId};

/// A random context has at most this many rules with a terminal.
const MAX_WRAPPINGS: usize = 5;
/// Looking for those, it passes at most this many rules in all.
const MAX_STEPS_UP: usize = 40;
/// A small subtree has about this many terminals more than the shortest, at most.
const SMALL_SPARE: usize = 4;
/// How many subtrees are drawn in search of one that is not empty.
const NONEMPTY_TRIES: usize = 8;
/// A rule whose shortest sentence has this many terminals more than the grammar's is not worked with.
const MAX_EXTRA_LENGTH: usize = 500;

/// What the variables of a form are replaced by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Filling {
    /// The shortest sentence, which is always the same.
    Shortest,
    /// As short a sentence as is found, but not ε.
    Nonempty,
    /// A small random sentence.
    Random,
}

/// The terminals that one round of a recursion adds, as `u` and `v` in `A ⇒⁺ u A v`.
struct RecursionRound {
    before: Vec<TermId>,
    after: Vec<TermId>,
}

pub(super) struct RowMaker {
    pub(super) dice: Dice<'static>,
    meter: Meter,
    usable: UsableRules,
    grower: TreeGrower,
    shortest: Shortest,
    contexts: Contexts,
    /// One copy of each of the user's rules, in random order.
    rules: Vec<RuleId>,
    /// For each variable, the places where it stands on a right side.
    users: Vec<Vec<ParentPlace>>,
}

impl RowMaker {
    pub(super) fn new(grammar: &Grammar, usable: UsableRules, seed: u64, meter: &Meter) -> Self {
        let cfg = usable.cfg();
        let shortest = Shortest::new(cfg);
        let contexts = Contexts::new(cfg, &shortest);
        let longest = usable.least_length(cfg.start()).saturating_add(MAX_EXTRA_LENGTH);
        let mut origins = FxHashSet::default();
        let mut rules = Vec::new();
        let mut users = vec![Vec::new(); cfg.var_count()];
        for (id, rule) in cfg.rules() {
            let context = contexts.length(rule.lhs).expect("the rule is useful");
            let own = shortest.of_all(&rule.rhs).expect("the rule is useful");
            if context.saturating_add(own) > longest {
                continue;
            }
            if origins.insert(usable.origin(id)) {
                rules.push(id);
            }
            for (position, symbol) in rule.rhs.iter().enumerate() {
                if let Symbol::Var(var) = symbol {
                    users[var.index()].push(ParentPlace { rule: id, position });
                }
            }
        }
        let mut dice = Dice::seeded(seed, 0);
        dice.shuffle(&mut rules);
        let grower = TreeGrower::new(grammar, &usable, seed);
        Self { dice, meter: meter.clone(), usable, grower, shortest, contexts, rules, users }
    }

    pub(super) fn cfg(&self) -> &Cfg {
        self.usable.cfg()
    }

    /// One copy of each of the user's rules, in random order.
    pub(super) fn rules(&self) -> &[RuleId] {
        &self.rules
    }

    pub(super) fn any_rule(&mut self) -> RuleId {
        *self.dice.pick(&self.rules)
    }

    /// The terminals of the [`rules`](Self::rules), in random order.
    pub(super) fn terminals(&self) -> Vec<TermId> {
        let mut seen = FxHashSet::default();
        let symbols = self.rules.iter().flat_map(|&rule| &self.cfg()[rule].rhs);
        symbols.filter_map(|symbol| symbol.term()).filter(|&term| seen.insert(term)).collect()
    }

    /// Whether a variable is a list, or has only one place in the rules.
    pub(super) fn is_helper(&self, var: VarId) -> bool {
        let users = &self.users[var.index()];
        let is_own = |place: &&ParentPlace| self.cfg()[place.rule].lhs == var;
        let own = users.iter().filter(is_own).count();
        let is_list = own == 1 && self.cfg().rule_ids(var).len() == 2;
        is_list || (users.len() - own == 1 && var != self.cfg().start())
    }

    /// A random sentence such as a person might write.
    pub(super) fn natural(&mut self) -> Result<Vec<TermId>> {
        Ok(self.grower.sentence(&self.usable, &self.meter)?.terminals(self.usable.cfg()))
    }

    /// A random sentence in which any rule is as likely as another to be nested in the next.
    pub(super) fn nested(&mut self) -> Result<Vec<TermId>> {
        let id = self.any_rule();
        let rule = self.cfg()[id].clone();
        self.in_random_context(rule.lhs, &rule.rhs)
    }

    /// The shortest row in which `symbols` stand for `var`. `filling` is for their own variables.
    pub(super) fn in_shortest_context(
        &mut self,
        var: VarId,
        symbols: &[Symbol],
        filling: Filling,
    ) -> Result<Vec<TermId>> {
        let middle: Vec<Symbol> = self.fill(symbols, filling)?.into_iter().map(Symbol::Term).collect();
        self.fill(&self.contexts.wrap(self.cfg(), var, &middle), Filling::Shortest)
    }

    /// A random row in which `symbols` stand for `var`.
    pub(super) fn in_random_context(&mut self, mut var: VarId, symbols: &[Symbol]) -> Result<Vec<TermId>> {
        let mut form = symbols.to_vec();
        let mut wrappings_left = self.dice.within(1..=MAX_WRAPPINGS);
        for _ in 0..MAX_STEPS_UP {
            let users = &self.users[var.index()];
            if wrappings_left == 0 || users.is_empty() {
                break;
            }
            let place = *self.dice.pick(users);
            let rule = &self.usable.cfg()[place.rule];
            form = [&rule.rhs[..place.position], &form, &rule.rhs[place.position + 1..]].concat();
            var = rule.lhs;
            if rule.rhs.iter().any(|symbol| symbol.term().is_some()) {
                wrappings_left -= 1;
            }
        }
        self.fill(&self.contexts.wrap(self.cfg(), var, &form), Filling::Random)
    }

    /// The places on right sides from which the rule's own variable can be derived again.
    pub(super) fn recursive_places(&self) -> Vec<ParentPlace> {
        let components = recursion(self.cfg());
        let mut places = Vec::new();
        for &id in &self.rules {
            let rule = &self.cfg()[id];
            for (position, symbol) in rule.rhs.iter().enumerate() {
                // A loop through a unit rule also passes a longer one, where it is found.
                if rule.rhs.len() > 1 && symbol.var().is_some_and(|var| components.joins(var, rule.lhs)) {
                    places.push(ParentPlace { rule: id, position });
                }
            }
        }
        // Lists, brackets and towers of operators come first, since a long way round only combines those.
        places.sort_by_key(|place| {
            let rule = &self.cfg()[place.rule];
            rule.rhs[place.position] != Symbol::Var(rule.lhs) && rule.rhs[0].term().is_none()
        });
        places
    }

    /// A sentence that goes so many rounds through a recursive place, or as many as the greatest length allows.
    pub(super) fn pumped(&mut self, place: ParentPlace, rounds: usize) -> Result<Vec<TermId>> {
        let var = self.cfg()[place.rule].lhs;
        let RecursionRound { before, after } = self.loop_through(place)?;
        let core = self.fill(&[Symbol::Var(var)], Filling::Shortest)?;
        let fixed = core.len() + self.contexts.length(var).expect("the variable is useful");
        let room = self.meter.max_length().saturating_sub(fixed);
        let rounds = rounds.min(room / (before.len() + after.len()).max(1));
        let row = [before.repeat(rounds), core, after.repeat(rounds)].concat();
        let symbols: Vec<Symbol> = row.into_iter().map(Symbol::Term).collect();
        self.in_shortest_context(var, &symbols, Filling::Shortest)
    }

    fn loop_through(&mut self, place: ParentPlace) -> Result<RecursionRound> {
        let cfg = self.cfg();
        let rule = &cfg[place.rule];
        let below = rule.rhs[place.position].var().expect("the place is recursive");
        // The way back to the rule's variable is its shortest context in a grammar that starts from `below`.
        let from_below = cfg.starting_at(below);
        let hole = Symbol::Var(VarId::new(cfg.var_count()));
        let way_back = Contexts::new(&from_below, &self.shortest).wrap(cfg, rule.lhs, &[hole]);

        let form = [&rule.rhs[..place.position], &way_back, &rule.rhs[place.position + 1..]].concat();
        let middle = form.iter().position(|&symbol| symbol == hole).expect("the hole is in the form");
        let mut before = Vec::new();
        let mut after = Vec::new();
        for (position, &symbol) in form.iter().enumerate() {
            if position != middle {
                let side = if position < middle { &mut before } else { &mut after };
                side.extend(self.random_row(symbol, 0)?);
            }
        }
        Ok(RecursionRound { before, after })
    }

    pub(super) fn fill(&mut self, form: &[Symbol], filling: Filling) -> Result<Vec<TermId>> {
        let mut row = Vec::new();
        for &symbol in form {
            row.extend(match filling {
                Filling::Shortest => self.shortest.sentence(self.cfg(), &[symbol], &self.meter)?,
                Filling::Nonempty => self.nonempty_row(symbol)?,
                Filling::Random => {
                    let spare = if self.dice.one_in(2) { self.dice.within(1..=SMALL_SPARE) } else { 0 };
                    self.random_row(symbol, spare)?
                }
            });
        }
        Ok(row)
    }

    fn nonempty_row(&mut self, symbol: Symbol) -> Result<Vec<TermId>> {
        let mut row = self.fill(&[symbol], Filling::Shortest)?;
        let Symbol::Var(var) = symbol else { return Ok(row) };
        if !row.is_empty() {
            return Ok(row);
        }
        // A rule that cannot be empty gives the same row every time, and so keeps repeats out of the trials.
        let rules = self.cfg().rules_of(var).map(|(_, rule)| &rule.rhs);
        let length = |rhs: &&Vec<Symbol>| self.shortest.of_all(rhs);
        if let Some(rhs) = rules.filter(|rhs| length(rhs) > Some(0)).min_by_key(length)
            && self.shortest.of_all(rhs) <= Some(MAX_EXTRA_LENGTH)
        {
            return self.shortest.sentence(self.cfg(), rhs, &self.meter);
        }
        for _ in 0..NONEMPTY_TRIES {
            if row.is_empty() {
                row = self.random_row(symbol, SMALL_SPARE)?;
            }
        }
        Ok(row)
    }

    /// A row of `symbol` with about `spare` terminals more than its shortest.
    fn random_row(&mut self, symbol: Symbol, spare: usize) -> Result<Vec<TermId>> {
        Ok(match symbol {
            Symbol::Term(term) => vec![term],
            Symbol::Var(var) => {
                self.grower.subtree(&self.usable, var, spare, &self.meter)?.terminals(self.usable.cfg())
            }
        })
    }
}
