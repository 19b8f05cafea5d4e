//! The grammar that lowering builds: its numbered symbols, its rules and tokens, and its size so far.

use indexmap::{IndexMap, IndexSet};
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::base::prose::code;
use crate::base::{Error, Result, Span};
use crate::grammar::{
    Action, Cfg, DisplayNames, Level, Lexicon, Model, Notes, Pattern, Role, Rule, Symbol, TermId, TermKind,
    Terminal, Token, VarId, Variable, spelling,
};
use crate::read::reader::Reader;
use crate::read::syntax::{Definition, Syntax};

/// An operator's name holds the text of all that is inside it, so it can take more memory than its rules.
/// So can the copies of a label. This many bytes of a name count as one symbol against the limit on size.
const NAME_BYTES_PER_SYMBOL: usize = 32;

/// Numbers each symbol when it is first met, and collects the rules.
pub(super) struct ModelBuilder<'r, 'a> {
    pub(super) reader: &'r mut Reader<'a>,
    /// The variables by name. A variable's index here is its number.
    pub(super) variables: IndexMap<String, Variable, FxBuildHasher>,
    /// The number of variables that stand on a left side. They are the first ones.
    pub(super) defined: usize,
    pub(super) rules: Vec<(Rule, Notes)>,
    terminals: IndexSet<Terminal, FxBuildHasher>,
    tokens: Vec<Token<Terminal>>,
    /// The terminals that one of the tokens emits.
    emitted: FxHashSet<Terminal>,
    /// The number of symbols so far, as the limit on size counts them.
    size: usize,
}

impl<'r, 'a> ModelBuilder<'r, 'a> {
    /// Begins a grammar with the left sides of `definitions` and with the declared tokens.
    pub(super) fn new(
        reader: &'r mut Reader<'a>,
        definitions: &[Definition],
        tokens: Vec<Token<Terminal>>,
    ) -> Self {
        let mut emitted = FxHashSet::default();
        for token in &tokens {
            if let Action::Emit(terminal) = &token.action {
                emitted.insert(terminal.clone());
            }
        }
        let mut builder = Self {
            reader,
            variables: IndexMap::default(),
            defined: 0,
            rules: Vec::new(),
            terminals: IndexSet::default(),
            tokens,
            emitted,
            size: 0,
        };
        for definition in definitions {
            builder.variable(&definition.name, definition.span);
        }
        builder.defined = builder.variables.len();
        builder
    }

    /// Returns the number of the variable with this name. If it is new, `span` becomes its place.
    pub(super) fn variable(&mut self, name: &str, span: Span) -> VarId {
        match self.variables.get_index_of(name) {
            Some(index) => VarId::new(index),
            None => self.add_variable(Variable { span: Some(span), ..Variable::named(name) }),
        }
    }

    fn add_variable(&mut self, variable: Variable) -> VarId {
        let (index, replaced) = self.variables.insert_full(variable.name.clone(), variable);
        debug_assert!(replaced.is_none());
        VarId::new(index)
    }

    /// Returns the number of a terminal.
    pub(super) fn terminal(&mut self, terminal: &Terminal) -> TermId {
        if let Some(index) = self.terminals.get_index_of(terminal) {
            return TermId::new(index);
        }
        let (index, _) = self.terminals.insert_full(terminal.clone());
        TermId::new(index)
    }

    /// Returns the terminal of a regex that stands in a rule, and adds its token if there is none.
    pub(super) fn anonymous_token(&mut self, regex: String, span: Span) -> Symbol {
        let terminal = Terminal::of_regex(&regex);
        let term = self.terminal(&terminal);
        if self.emitted.insert(terminal.clone()) {
            self.tokens.push(Token::new(Pattern::Regex(regex), Action::Emit(terminal), span));
        }
        Symbol::Term(term)
    }

    /// Returns the variable of an operator. Its name is its text, so equal operators share one variable.
    ///
    /// If the variable is new, `right_sides` makes its rules. It gets the variable, for recursive rules.
    pub(super) fn operator(
        &mut self,
        name: String,
        role: Role,
        span: Span,
        right_sides: impl FnOnce(Symbol) -> Vec<Vec<Symbol>>,
    ) -> Result<Symbol> {
        if let Some((index, _, known)) = self.variables.get_full(&name) {
            if known.role != role {
                let message = format!("a variable has the same name as the operator {}", code(&name));
                return Err(Error::invalid(message));
            }
            return Ok(Symbol::Var(VarId::new(index)));
        }
        self.grow_by_name(&name, 1)?;
        let var = self.add_variable(Variable { role, span: Some(span), ..Variable::named(name) });
        for rhs in right_sides(Symbol::Var(var)) {
            self.grow(rhs.len() + 1)?;
            self.rules.push((Rule::new(var, rhs), Notes { span: Some(span), ..Notes::default() }));
        }
        Ok(Symbol::Var(var))
    }

    /// Whether a symbol will be a field of a generated type even without a label.
    pub(super) fn is_field(&self, symbol: Symbol) -> bool {
        match symbol {
            Symbol::Term(term) => {
                !matches!(self.terminals[term.index()].kind, TermKind::Literal | TermKind::End)
            }
            Symbol::Var(var) => !matches!(self.variables[var.index()].role, Role::Word { .. }),
        }
    }

    /// Counts further symbols of the grammar against the limits on size and time.
    pub(super) fn grow(&mut self, symbols: usize) -> Result<()> {
        self.size = self.size.saturating_add(symbols);
        self.reader.meter.size("the grammar", self.size)?;
        self.reader.tick(symbols)
    }

    /// Counts so many copies of a name against the limits on size and time. A short name counts for nothing.
    pub(super) fn grow_by_name(&mut self, name: &str, copies: usize) -> Result<()> {
        self.grow((name.len() / NAME_BYTES_PER_SYMBOL).saturating_mul(copies))
    }

    /// Returns the names of the variables that stand on a left side, in the order of their numbers.
    pub(super) fn defined_names(&self) -> impl Iterator<Item = &str> {
        self.variables.keys().take(self.defined).map(String::as_str)
    }

    /// Fails if the name of an operator with these symbols would pass the limit on size all by itself.
    /// Operators may share their parts, so such a name can be far longer than the file.
    pub(super) fn check_room_to_spell<'s>(
        &self,
        symbols: impl IntoIterator<Item = &'s Symbol>,
    ) -> Result<()> {
        let mut bytes = 0_usize;
        for &symbol in symbols {
            let name = match symbol {
                Symbol::Term(term) => &self.terminals[term.index()].name,
                Symbol::Var(var) => &self.variables[var.index()].name,
            };
            bytes = bytes.saturating_add(name.len());
        }
        self.reader.meter.size("the grammar", bytes / NAME_BYTES_PER_SYMBOL)
    }

    /// Writes a sequence of symbols as it stands in an operator's name.
    pub(super) fn spell(&self, symbols: &[Symbol]) -> String {
        if symbols.is_empty() {
            return "ε".to_owned();
        }
        let spelled: Vec<String> = symbols.iter().map(|&symbol| self.spell_symbol(symbol)).collect();
        spelled.join(" ")
    }

    fn spell_symbol(&self, symbol: Symbol) -> String {
        match symbol {
            Symbol::Term(term) => self.terminals[term.index()].spelled(),
            Symbol::Var(var) => {
                let variable = &self.variables[var.index()];
                if var.index() < self.defined || variable.is_operator() {
                    variable.spelled()
                } else {
                    spelling::undefined(&variable.name)
                }
            }
        }
    }

    /// Numbers the terminals that only tokens and levels of precedence mention, and returns the model.
    pub(super) fn finish(mut self, syntax: Syntax, start: VarId) -> Model {
        let mut tokens = Vec::new();
        for token in std::mem::take(&mut self.tokens) {
            tokens.push(token.map(|terminal| self.terminal(&terminal)));
        }
        let mut levels = Vec::new();
        if self.reader.options.precedence {
            for Level { assoc, terminals, span } in syntax.levels {
                let terminals = terminals.iter().map(|terminal| self.terminal(terminal)).collect();
                levels.push(Level { assoc, terminals, span });
            }
        }
        if self.variables.values().any(|variable| variable.is_lazy) {
            for variable in self.variables.values_mut().filter(|variable| variable.is_operator()) {
                variable.node_name = Some(variable.name.replace(" %lazy", ""));
            }
        }
        let (rules, notes) = self.rules.into_iter().unzip();
        Model {
            cfg: Cfg::new(self.terminals.len(), self.variables.len(), start, rules),
            variables: self.variables.into_values().collect(),
            terminals: self.terminals.into_iter().collect(),
            notes,
            lexicon: Lexicon {
                lexer_kind: syntax.lexer_kind,
                is_kind_guessed: syntax.is_lexer_guessed,
                tokens,
            },
            has_lalr_precedence: syntax.has_lalr_precedence && !levels.is_empty(),
            levels,
            has_named_fields: syntax.has_named_fields,
            tree_order: syntax.tree_order,
            start_is_guessed: syntax.start_is_guessed,
            display_names: DisplayNames::default(),
            style: syntax.style,
            sources: self.reader.sources.clone(),
            warnings: Vec::new(),
        }
    }
}
