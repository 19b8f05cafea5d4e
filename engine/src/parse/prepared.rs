//! What is worked out once for a grammar, and then shared by all its inputs and threads.
//!
//! Precedence is applied and the lexer is built at once. The form of the grammar that a backend needs is
//! built when that backend first runs, so that nobody pays for a backend that they do not use.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, OnceLock};

use gramlab_earley::Rules;
use indexmap::IndexSet;
use rustc_hash::FxHashMap;

#[cfg(feature = "full")]
use super::best::WeightedGrammar;
use super::error_facts::ErrorFacts;
use super::first::OrderedChoices;
use super::flat::TreeLayout;
use super::options::Lexing;
use super::scratch::ScratchPool;
use crate::analysis::{Components, Derivable, nullable, unit_cycles};
use crate::base::prose::code;
use crate::base::{Error, Meter, Result, Setting};
use crate::grammar::{
    Action, Cfg, Grammar, LexerKind, Pattern, Resolved, Symbol, TermId, TermKind, Terminal,
};
use crate::lex::{self, Scanner};
#[cfg(feature = "full")]
use crate::transform::Cnf;

/// A grammar with its lexer, and with the forms of it that the backends parse.
#[derive(Debug)]
pub(super) struct Prepared {
    /// A number that no other prepared grammar in this process has.
    pub(super) serial: usize,
    /// The user's grammar, which trees and messages refer to.
    pub(super) grammar: Grammar,
    /// The rules with precedence applied.
    pub(super) resolved: Resolved,
    /// The terminals that the backends see: the grammar's, or their characters under [`Lexing::Chars`].
    pub(super) alphabet: Vec<Terminal>,
    /// Present only under [`Lexing::Chars`].
    spelled: Option<SpelledRules>,
    /// The number of symbols in the resolved rules.
    pub(super) size: usize,
    pub(super) scanner: Arc<Scanner>,
    /// The terminal that matches the end of the input, if the rules use one.
    pub(super) end: Option<TermId>,
    earley: PerDigitLimit<Arc<gramlab_earley::Grammar>>,
    #[cfg(feature = "full")]
    cnf: PerDigitLimit<Box<Cnf>>,
    layout: OnceLock<Arc<TreeLayout>>,
    names: OnceLock<FxHashMap<String, TermId>>,
    nullable: OnceLock<Derivable>,
    cycles: OnceLock<Components>,
    ordered_choices: OnceLock<Option<OrderedChoices>>,
    pub(super) error_facts: ErrorFacts,
    #[cfg(feature = "full")]
    pub(super) weighted: OnceLock<WeightedGrammar>,
    pub(super) pool: ScratchPool,
}

/// The resolved rules, with each literal replaced by its characters.
#[derive(Debug)]
struct SpelledRules {
    cfg: Cfg,
    /// For each of the user's terminals, the number of characters that replace it.
    lengths: Vec<usize>,
}

impl Prepared {
    #[cfg(feature = "build")]
    pub(super) fn new(grammar: &Grammar, lexing: Lexing, meter: &Meter) -> Result<Self> {
        let resolved = Resolved::new(grammar, meter)?;
        let terminals = &grammar.model().terminals;
        let scanner = match lexing {
            Lexing::Names => Scanner::Names(lex::names(terminals)),
            // A grammar that lexes by characters itself has no longer literals left to spell out.
            Lexing::Chars if grammar.lexicon().lexer_kind != LexerKind::Chars => {
                let (alphabet, spelled) = spell_out(grammar, &resolved.cfg)?;
                let whole = Self::of_parts(grammar, resolved, Scanner::of_chars(&alphabet));
                return Ok(Self { alphabet, spelled: Some(spelled), end: None, ..whole });
            }
            Lexing::Grammar | Lexing::Chars => Scanner::new(terminals, grammar.lexicon(), meter)?,
        };
        Ok(Self::of_parts(grammar, resolved, scanner))
    }

    /// Puts together a grammar whose backends see its own terminals.
    pub(super) fn of_parts(grammar: &Grammar, resolved: Resolved, scanner: Scanner) -> Self {
        static NEXT_SERIAL: AtomicUsize = AtomicUsize::new(0);

        let alphabet = grammar.model().terminals.clone();
        Self {
            serial: NEXT_SERIAL.fetch_add(1, Ordering::Relaxed),
            grammar: grammar.clone(),
            size: resolved.cfg.size(),
            end: alphabet.iter().position(|terminal| terminal.kind == TermKind::End).map(TermId::new),
            resolved,
            alphabet,
            spelled: None,
            scanner: Arc::new(scanner),
            earley: PerDigitLimit::new(),
            #[cfg(feature = "full")]
            cnf: PerDigitLimit::new(),
            layout: OnceLock::new(),
            names: OnceLock::new(),
            nullable: OnceLock::new(),
            cycles: OnceLock::new(),
            ordered_choices: OnceLock::new(),
            error_facts: ErrorFacts::default(),
            #[cfg(feature = "full")]
            weighted: OnceLock::new(),
            pool: ScratchPool::default(),
        }
    }

    /// Returns the rules that the backends parse. Rules and variables are numbered as in `resolved`.
    pub(super) fn cfg(&self) -> &Cfg {
        match &self.spelled {
            Some(spelled) => &spelled.cfg,
            None => &self.resolved.cfg,
        }
    }

    /// Returns the number of tokens that one of the user's terminals takes up in the input.
    pub(super) fn width(&self, term: TermId) -> usize {
        match &self.spelled {
            Some(spelled) => spelled.lengths[term.index()],
            None => 1,
        }
    }

    /// Tells whether tokenizing needs a parser to say which terminals can come next. A contextual lexer asks
    /// that of every token, and an end terminal is supplied only where the parser can take it.
    pub(super) fn needs_guidance(&self) -> bool {
        self.scanner.is_contextual() || self.end.is_some()
    }

    /// Tells whether each character of the input is a token, white space included.
    pub(super) fn lexes_by_chars(&self) -> bool {
        matches!(*self.scanner, Scanner::Chars(_))
    }

    /// Returns the layout of the trees of the user's grammar.
    pub(super) fn layout(&self) -> &Arc<TreeLayout> {
        let width = |term| self.width(term);
        self.layout
            .get_or_init(|| Arc::new(TreeLayout::new(&self.grammar, Arc::clone(&self.scanner), &width)))
    }

    /// Returns the terminals of the alphabet by name.
    pub(super) fn names(&self) -> &FxHashMap<String, TermId> {
        self.names.get_or_init(|| lex::names(&self.alphabet))
    }

    /// Returns the nullable variables of [`cfg`](Self::cfg).
    pub(super) fn nullable(&self) -> &Derivable {
        self.nullable.get_or_init(|| nullable(self.cfg()))
    }

    /// Returns the groups of variables of [`cfg`](Self::cfg) that derive each other.
    pub(super) fn cycles(&self) -> &Components {
        self.cycles.get_or_init(|| unit_cycles(self.cfg(), self.nullable()))
    }

    /// Returns the grammar in the form that finds ANTLR's tree, or `None` if the first tree is not ANTLR's.
    pub(super) fn ordered_choices(&self, meter: &Meter) -> Result<Option<&OrderedChoices>> {
        // The search needs one token for each of the user's terminals.
        if self.spelled.is_some() {
            return Ok(None);
        }
        if let Some(choices) = self.ordered_choices.get() {
            return Ok(choices.as_ref());
        }
        let choices = OrderedChoices::new(&self.grammar, meter)?;
        Ok(self.ordered_choices.get_or_init(|| choices).as_ref())
    }

    /// Returns the grammar in the Earley backend's form.
    pub(super) fn earley(&self, meter: &Meter) -> &Arc<gramlab_earley::Grammar> {
        let (slot, max_bits) = self.earley.slot(meter);
        slot.get_or_init(|| earley_grammar(self.cfg(), max_bits))
    }

    /// Returns the grammar in the CYK backend's form.
    #[cfg(feature = "full")]
    pub(super) fn cnf(&self, meter: &Meter) -> Result<&Cnf> {
        let (slot, max_bits) = self.cnf.slot(meter);
        if let Some(cnf) = slot.get() {
            return Ok(cnf);
        }
        // A failure is not stored, because a later budget may allow more.
        let cnf = Cnf::new(self.cfg(), max_bits, meter)?;
        Ok(slot.get_or_init(|| Box::new(cnf)))
    }
}

/// Holds one value for each rough size of the limit on a count's digits.
///
/// A backend's grammar includes the number of ways in which each variable derives ε, and drops those numbers
/// that exceed the limit. So it can serve only budgets whose limit is no higher. Limits are rounded up to
/// just below a power of two, which lets budgets with similar limits share a value.
#[derive(Debug)]
struct PerDigitLimit<T> {
    slots: [OnceLock<T>; u64::BITS as usize],
}

impl<T> PerDigitLimit<T> {
    fn new() -> Self {
        Self { slots: std::array::from_fn(|_| OnceLock::new()) }
    }

    /// Returns the slot that serves `meter`, and the rounded limit, in bits, to build its value with.
    fn slot(&self, meter: &Meter) -> (&OnceLock<T>, u64) {
        let leading_zeros = meter.max_bits().leading_zeros();
        (&self.slots[leading_zeros as usize], u64::MAX >> leading_zeros)
    }
}

/// Converts a grammar to the Earley backend's form, in which rules and terminals keep their numbers. The
/// backend gives up on counts of more than `max_bits` bits.
pub(crate) fn earley_grammar(cfg: &Cfg, max_bits: u64) -> Arc<gramlab_earley::Grammar> {
    let mut rules = Rules::new(cfg.term_count() as u32, cfg.var_count() as u32);
    let mut rhs = Vec::new();
    for (_, rule) in cfg.rules() {
        rhs.clear();
        rhs.extend(rule.rhs.iter().map(|&symbol| match symbol {
            Symbol::Term(term) => term.raw(),
            Symbol::Var(var) => rules.variable(var.raw()),
        }));
        rules.add(rules.variable(rule.lhs.raw()), &rhs);
    }
    let start = rules.variable(cfg.start().raw());
    Arc::new(gramlab_earley::Grammar::new(rules, start, max_bits))
}

/// Returns a terminal for each character that occurs in a literal, and the rules of `cfg` over those.
fn spell_out(grammar: &Grammar, cfg: &Cfg) -> Result<(Vec<Terminal>, SpelledRules)> {
    let mut characters = IndexSet::new();
    let mut spellings: Vec<Vec<Symbol>> = Vec::new();
    for text in terminal_texts(grammar)? {
        let mut spelling = Vec::new();
        for character in text.chars() {
            let (index, _) = characters.insert_full(character);
            spelling.push(Symbol::Term(TermId::new(index)));
        }
        spellings.push(spelling);
    }
    let rules = cfg.rules().map(|(_, rule)| rule.substituted(&spellings)).collect();
    let spelled = SpelledRules {
        cfg: Cfg::new(characters.len(), cfg.var_count(), cfg.start(), rules),
        lengths: spellings.iter().map(Vec::len).collect(),
    };
    Ok((characters.into_iter().map(Terminal::literal).collect(), spelled))
}

/// Returns the one text that each terminal matches, or an error if some terminal is defined by a regex.
fn terminal_texts(grammar: &Grammar) -> Result<Vec<&str>> {
    let mut texts: Vec<&str> = Vec::new();
    for terminal in &grammar.model().terminals {
        texts.push(if terminal.kind == TermKind::End { "" } else { &terminal.name });
    }
    for token in &grammar.lexicon().tokens {
        let Action::Emit(term) = token.action else { continue };
        match &token.pattern {
            Pattern::Literal(text) => texts[term.index()] = text,
            Pattern::Regex(_) | Pattern::Antlr(_) => {
                let name = code(&grammar.terminal(term).name);
                return Err(Error::invalid(format!("the token {name} is a regex, which needs the lexer"))
                    .at(grammar.locate(token.span))
                    .with_suggestion(
                        "leave out ",
                        Setting::Lexing(Lexing::Chars),
                        ", or write the token as rules",
                    ));
            }
        }
    }
    Ok(texts)
}
