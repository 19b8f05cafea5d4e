//! A small plain grammar that is easy to edit, compare and write.

use indexmap::IndexSet;

use crate::analysis::{derives_nonempty, trimmed};
use crate::base::Sources;
use crate::grammar::{
    Cfg, DisplayNames, Grammar, Lexicon, Model, Notes, Rule, Style, Symbol, TermId, Terminal, TreeOrder,
    VarId, Variable, spelling,
};

/// The start symbol of every specimen.
pub(super) const START: VarId = VarId::new(0);

/// The grammar of one trial.
///
/// No rule is there twice, and the symbols are numbered in the order in which they appear, after the start
/// symbol. So specimens that are written alike are equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Specimen {
    pub(super) variables: Vec<String>,
    pub(super) terminals: Vec<String>,
    pub(super) rules: Vec<Rule>,
}

impl Specimen {
    /// Gives the variables the names `S`, `A`, `B` and so on, and the terminals `a`, `b` and so on.
    pub(super) fn with_plain_names(start: VarId, rules: &[Rule]) -> Self {
        let renumbered = Renumbering::new(start, rules);
        Self {
            variables: (0..renumbered.vars.len()).map(plain_variable).collect(),
            terminals: (0..renumbered.terms.len()).map(plain_terminal).collect(),
            rules: renumbered.rules,
        }
    }

    /// Other rules over the same names.
    pub(super) fn with_rules(&self, start: VarId, rules: &[Rule]) -> Self {
        let renumbered = Renumbering::new(start, rules);
        Self {
            variables: renumbered.vars.iter().map(|var| self.variables[var.index()].clone()).collect(),
            terminals: renumbered.terms.iter().map(|term| self.terminals[term.index()].clone()).collect(),
            rules: renumbered.rules,
        }
    }

    /// The same grammar with this name for its start symbol.
    pub(super) fn with_start_name(&self, name: &str) -> Self {
        Self { variables: with_name(&self.variables, START.index(), name.to_owned()), ..self.clone() }
    }

    /// Only the useful rules.
    pub(super) fn trimmed(&self) -> Self {
        let useful = trimmed(&self.cfg()).to_rules();
        self.with_rules(START, &useful)
    }

    pub(super) fn vars(&self) -> impl Iterator<Item = VarId> + Clone + use<> {
        (0..self.variables.len()).map(VarId::new)
    }

    pub(super) fn rules_of(&self, var: VarId) -> impl Iterator<Item = &Rule> {
        self.rules.iter().filter(move |rule| rule.lhs == var)
    }

    pub(super) fn has_rules(&self, var: VarId) -> bool {
        self.rules_of(var).next().is_some()
    }

    pub(super) fn has_nonempty_sentence(&self) -> bool {
        derives_nonempty(&self.cfg()).contains(START)
    }

    pub(super) fn cfg(&self) -> Cfg {
        Cfg::new(self.terminals.len(), self.variables.len(), START, self.rules.clone())
    }

    pub(super) fn grammar(&self) -> Grammar {
        Grammar::from(Model {
            cfg: self.cfg(),
            variables: self.variables.iter().map(Variable::named).collect(),
            terminals: self.terminals.iter().map(Terminal::literal).collect(),
            notes: vec![Notes::default(); self.rules.len()],
            lexicon: Lexicon::default(),
            display_names: DisplayNames::default(),
            levels: Vec::new(),
            has_lalr_precedence: false,
            has_named_fields: false,
            tree_order: TreeOrder::default(),
            start_is_guessed: false,
            style: Style::of_format("a generated grammar"),
            sources: Sources::default(),
            warnings: Vec::new(),
        })
    }

    /// The quoted style as NLTK reads it too: one line for each variable, and nothing at all for ε.
    pub(super) fn to_simple_text(&self) -> String {
        let mut left_sides = IndexSet::from([START]);
        left_sides.extend(self.rules.iter().map(|rule| rule.lhs));
        let mut text = String::new();
        for var in left_sides {
            let mut words = vec![self.variables[var.index()].clone()];
            for (index, rule) in self.rules_of(var).enumerate() {
                words.push(if index == 0 { "->" } else { "|" }.to_owned());
                words.extend(rule.rhs.iter().map(|&symbol| self.spell(symbol)));
            }
            text += &words.join(" ");
            text.push('\n');
        }
        text
    }

    fn spell(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Var(var) => self.variables[var.index()].clone(),
            Symbol::Term(term) => spelling::literal(&self.terminals[term.index()]),
        }
    }
}

pub(super) fn plain_variable(index: usize) -> String {
    const LETTERS: &str = "SABCDEFGHIJKLMNOPQRTUVWXYZ";
    LETTERS.chars().nth(index).map_or_else(|| format!("V{index}"), String::from)
}

pub(super) fn plain_terminal(index: usize) -> String {
    ('a'..='z').nth(index).map_or_else(|| format!("t{index}"), String::from)
}

/// The names with `name` at `index`. If another symbol has that name, the two trade theirs.
pub(super) fn with_name(names: &[String], index: usize, name: String) -> Vec<String> {
    let mut names = names.to_vec();
    match names.iter().position(|other| *other == name) {
        Some(other) => names.swap(index, other),
        None => names[index] = name,
    }
    names
}

/// Rules over new numbers, and for each new number the old one.
struct Renumbering {
    vars: IndexSet<VarId>,
    terms: IndexSet<TermId>,
    rules: Vec<Rule>,
}

impl Renumbering {
    fn new(start: VarId, rules: &[Rule]) -> Self {
        let mut renumbering =
            Self { vars: IndexSet::from([start]), terms: IndexSet::new(), rules: Vec::new() };
        for rule in rules.iter().collect::<IndexSet<_>>() {
            let lhs = renumbering.var(rule.lhs);
            let rhs: Vec<Symbol> = rule.rhs.iter().map(|&symbol| renumbering.symbol(symbol)).collect();
            renumbering.rules.push(Rule::new(lhs, rhs));
        }
        renumbering
    }

    fn var(&mut self, old: VarId) -> VarId {
        let (index, _) = self.vars.insert_full(old);
        VarId::new(index)
    }

    fn symbol(&mut self, old: Symbol) -> Symbol {
        match old {
            Symbol::Var(var) => Symbol::Var(self.var(var)),
            Symbol::Term(term) => {
                let (index, _) = self.terms.insert_full(term);
                Symbol::Term(TermId::new(index))
            }
        }
    }
}
