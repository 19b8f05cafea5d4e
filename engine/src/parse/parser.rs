//! The public face of parsing: a [`Parser`], and the options that build one.

use std::ops::Range;
use std::sync::Arc;

use super::backend::{self, Derivations, LalrCache, TokenizedInput, Want};
use super::dynamic::{self, Accepted};
use super::flat::Tree;
use super::options::{Backend, Lexing};
use super::prepared::Prepared;
use super::rejection;
use super::run::{DynamicLexing, Input, Run};
use super::trees::{Forest, TreeInput};
use crate::base::prose::code;
use crate::base::{Budget, Count, Diagnostic, Error, ErrorKind, Meter, Result, Source};
use crate::grammar::{Grammar, LexerKind, Notation, Resolved, TermId};
use crate::lex::TokenList;

/// The settings from which a [`Parser`] is built.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct ParserOptions {
    backend: Backend,
    lexing: Lexing,
    budget: Budget,
}

impl ParserOptions {
    /// Starts with the automatic backend, the grammar's own tokens, and the default budget.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the algorithm that parses.
    pub fn backend(self, backend: Backend) -> Self {
        Self { backend, ..self }
    }

    /// Sets how the input is tokenized.
    pub fn lexing(self, lexing: Lexing) -> Self {
        Self { lexing, ..self }
    }

    /// Sets the limits. They apply to preparing the grammar, and then afresh to each input.
    pub fn budget(self, budget: Budget) -> Self {
        Self { budget, ..self }
    }

    /// Prepares a grammar for parsing.
    ///
    /// # Errors
    ///
    /// Fails if a limit is reached, or if the grammar has a regex token under [`Lexing::Chars`].
    #[cfg(feature = "build")]
    pub fn build(&self, grammar: &Grammar) -> Result<Parser> {
        let prepared = Prepared::new(grammar, self.lexing, &self.budget.start())?;
        Ok(self.assemble(prepared, LalrCache::default()))
    }

    pub(super) fn assemble(&self, prepared: Prepared, lalr: LalrCache) -> Parser {
        let lexicon = prepared.grammar.lexicon();
        let dynamic_lexing = match self.lexing {
            Lexing::Grammar if lexicon.lexer_kind == LexerKind::Dynamic => DynamicLexing::Always,
            Lexing::Grammar if lexicon.is_kind_guessed => DynamicLexing::AsSecondTry,
            _ => DynamicLexing::Never,
        };
        Parser {
            dynamic_lexing,
            prepared: Arc::new(prepared),
            lalr: Arc::new(lalr),
            backend: self.backend,
            budget: self.budget.clone(),
        }
    }
}

/// A grammar that is ready for any number of inputs, from any number of threads. Cloning it is cheap.
///
/// ```
/// let parser = gramlab::Parser::new(&"E -> E+E | a".parse()?)?;
/// let forest = parser.parse("a+a+a")?;
/// assert_eq!(*forest.count(), 2);
/// let tree = forest.first()?;
/// let parts: Vec<_> = tree.root().children().map(|node| node.text()).collect();
/// assert_eq!(parts, ["a+a", "+", "a"]);
/// # Ok::<(), gramlab::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Parser {
    pub(super) prepared: Arc<Prepared>,
    /// Clones share the cache, so that the inputs of all of them pay for one table.
    lalr: Arc<LalrCache>,
    pub(super) backend: Backend,
    pub(super) dynamic_lexing: DynamicLexing,
    pub(super) budget: Budget,
}

/// A terminal, as [`Parser::parse_tokens`] takes it. It is valid for the parser that gave it, and for that
/// parser's clones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TerminalId {
    term: TermId,
    /// The serial number of the prepared grammar that the terminal belongs to.
    owner: usize,
}

impl Parser {
    /// Prepares a grammar with the default [`ParserOptions`].
    ///
    /// # Errors
    ///
    /// Fails if the grammar exceeds a limit once its precedence is applied.
    #[cfg(feature = "build")]
    pub fn new(grammar: &Grammar) -> Result<Self> {
        ParserOptions::new().build(grammar)
    }

    /// Returns a parser that shares this one's prepared grammar but has another budget, such as one with a
    /// request's own deadline.
    #[must_use]
    pub fn with_budget(&self, budget: Budget) -> Self {
        Self { budget, ..self.clone() }
    }

    /// Returns the grammar that the parser was built from.
    pub fn grammar(&self) -> &Grammar {
        &self.prepared.grammar
    }

    /// Returns a warning for each precedence declaration that cannot be honoured.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.prepared.resolved.warnings
    }

    /// Checks that `text` is in the language. This is faster than counting or parsing, and needs less memory.
    ///
    /// # Errors
    ///
    /// Fails with [`ErrorKind::Rejected`](crate::ErrorKind::Rejected) if the text is not in the language. It
    /// also fails if a limit is reached.
    pub fn recognize(&self, text: &str) -> Result<()> {
        self.accept(Input::Text(text), Want::Verdict)?;
        Ok(())
    }

    /// Returns the exact number of trees of `text`, which is 0 if the text is not in the language.
    ///
    /// # Errors
    ///
    /// Fails if a limit is reached.
    pub fn count(&self, text: &str) -> Result<Count> {
        let mut run = self.start(Input::Text(text))?;
        match self.answer(&mut run, Want::Count)? {
            Some(accepted) => Ok(accepted.answer.count),
            None => Ok(Count::from(0)),
        }
    }

    /// Returns all the trees of `text`. They are counted, but each is built only when it is asked for.
    ///
    /// # Errors
    ///
    /// Fails as [`recognize`](Self::recognize) does.
    pub fn parse(&self, text: &str) -> Result<Forest> {
        self.forest(Input::Text(text))
    }

    /// Returns the first tree of `text`, the one that [`Forest::first`] gives, without counting the others.
    ///
    /// For an ANTLR grammar this is the tree that ANTLR builds. It is found without any backend, which is much
    /// faster on a long input that has many trees.
    ///
    /// # Errors
    ///
    /// Fails as [`recognize`](Self::recognize) does.
    pub fn first(&self, text: &str) -> Result<Tree> {
        if let Some(tree) = self.antlr_tree(text)? {
            return Ok(tree);
        }
        let accepted = self.accept(Input::Text(text), Want::Trees)?;
        self.forest_of(text, accepted).first_uncounted()
    }

    /// Returns the only tree of `text`, as [`Forest::unique`] does. A tree from the table needs no forest.
    pub(crate) fn only_tree(&self, text: &str) -> Result<Tree> {
        let accepted = self.accept(Input::Text(text), Want::Forest)?;
        if let Some(Derivations::Only { tree, is_first: true }) = accepted.answer.derivations {
            return Ok(tree);
        }
        self.forest_of(text, accepted).unique()
    }

    /// Does what [`first`](Self::first) does, for tokens that are known to be a sentence.
    pub(super) fn first_of_tokens(&self, text: &str, tokens: &TokenList) -> Result<Tree> {
        let source = Source::new("input", text);
        let input = TreeInput { prepared: &self.prepared, source: &source, tokens };
        if let Some(tree) = input.antlr_tree(&self.budget.start())? {
            return Ok(tree);
        }
        let accepted = self.accept(Input::Tokens(text, tokens), Want::Trees)?;
        self.forest_of(text, accepted).first_uncounted()
    }

    /// Does what [`only_tree`](Self::only_tree) does, for a stored parser whose table decides every input. A
    /// program that calls nothing else is linked without the forests, the counts and the big integers.
    pub(crate) fn tree_by_table(&self, text: &str) -> Result<Tree> {
        let mut run = self.start(Input::Text(text))?;
        if let Some(tree) = backend::tree_by_table(&mut run, &self.lalr)? {
            return Ok(tree);
        }
        let dead_end = backend::find_dead_end(&mut run)?;
        Err(rejection::explain(&mut run, dead_end)?)
    }

    /// Returns ANTLR's tree, if the grammar asks for it and the tokens can be found without a backend.
    fn antlr_tree(&self, text: &str) -> Result<Option<Tree>> {
        let mut run = self.start(Input::Text(text))?;
        if self.prepared.scanner.is_contextual() || self.prepared.ordered_choices(&run.meter)?.is_none() {
            return Ok(None);
        }
        let tokenized = backend::tokenize_unguided(&mut run)?;
        if tokenized.is_whole {
            let source = Source::new("input", text);
            let input = TreeInput { prepared: &self.prepared, source: &source, tokens: &tokenized.tokens };
            if let Some(tree) = input.antlr_tree(&run.meter)? {
                return Ok(Some(tree));
            }
        }
        // Most likely the input is rejected, and a recognizer says so faster than a parser that keeps a forest.
        self.recognize(text)?;
        Ok(None)
    }

    /// Looks up a terminal by a token's name or by a literal's text. If a token and a literal share a name,
    /// give the literal in quotes.
    ///
    /// # Errors
    ///
    /// Fails if the grammar has no such terminal.
    pub fn terminal(&self, name: &str) -> Result<TerminalId> {
        match self.prepared.names().get(name) {
            Some(&term) => Ok(TerminalId { term, owner: self.prepared.serial }),
            None => Err(Error::invalid(format!("the grammar has no terminal {}", code(name)))),
        }
    }

    /// Parses the tokens of a lexer of your own. Each token comes with its range of bytes in `text`. The text
    /// between the tokens is ignored.
    ///
    /// ```
    /// let parser = gramlab::Parser::new(&"%token NUM\nsum -> NUM ('+' NUM)*".parse()?)?;
    /// let (num, plus) = (parser.terminal("NUM")?, parser.terminal("+")?);
    /// let forest = parser.parse_tokens("12 + 3", [(num, 0..2), (plus, 3..4), (num, 5..6)])?;
    /// assert_eq!(forest.first()?.root().children().next().unwrap().text(), "12");
    /// # Ok::<(), gramlab::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Fails as [`parse`](Self::parse) does. It also fails if a range is not within `text`, if the ranges are
    /// out of order, or if a terminal comes from another parser.
    pub fn parse_tokens(
        &self,
        text: &str,
        tokens: impl IntoIterator<Item = (TerminalId, Range<usize>)>,
    ) -> Result<Forest> {
        self.forest(Input::Tokens(text, &self.token_list(text, tokens)?))
    }

    /// Does what [`recognize`](Self::recognize) does, for the arguments of [`parse_tokens`](Self::parse_tokens).
    /// This is for the Python package, and is not part of the public API.
    #[cfg(feature = "internals")]
    #[doc(hidden)]
    pub fn recognize_tokens(
        &self,
        text: &str,
        tokens: impl IntoIterator<Item = (TerminalId, Range<usize>)>,
    ) -> Result<()> {
        self.accept(Input::Tokens(text, &self.token_list(text, tokens)?), Want::Verdict)?;
        Ok(())
    }

    /// Collects a caller's tokens, and checks that they fit `text` and this parser.
    pub(super) fn token_list(
        &self,
        text: &str,
        tokens: impl IntoIterator<Item = (TerminalId, Range<usize>)>,
    ) -> Result<TokenList> {
        let mut list = TokenList::default();
        let mut previous_end = 0;
        for (terminal, span) in tokens {
            let is_in_order = span.start >= previous_end;
            let is_in_text = text.get(span.clone()).is_some();
            if !is_in_order || !is_in_text || terminal.owner != self.prepared.serial {
                return Err(Error::invalid(format!(
                    "the token at {span:?} is out of order, outside the text, or of another parser"
                )));
            }
            previous_end = span.end;
            list.add(terminal.term, span);
        }
        Ok(list)
    }

    /// Counts the trees of `text`, and tells which algorithm did so: `"LALR(1)"`, `"Earley"` or `"CYK"`. Tests
    /// use this to make sure that they reach each algorithm behind [`Backend::Auto`].
    #[cfg(any(test, feature = "internals"))]
    #[doc(hidden)]
    pub fn algorithm_for(&self, text: &str) -> Result<&'static str> {
        let mut run = self.start(Input::Text(text))?;
        self.answer(&mut run, Want::Count)?;
        Ok(run.algorithm.name())
    }

    /// Parses a sentence that has no text. The names of its terminals stand in for the text.
    pub(crate) fn parse_sentence(&self, sentence: &[TermId]) -> Result<Forest> {
        let is_spaced = self.grammar().model().style.notation != Notation::Compact;
        let mut text = String::new();
        let mut tokens = TokenList::default();
        for &term in sentence {
            if is_spaced && !text.is_empty() {
                text.push(' ');
            }
            let start = text.len();
            text.push_str(&self.grammar().terminal(term).name);
            tokens.add(term, start..text.len());
        }
        self.forest(Input::Tokens(&text, &tokens))
    }

    /// Returns the tokens of `text` as far as the lexer gets, and whether it reached the end. Of several
    /// tokenizations, it is that of the first tree.
    pub(crate) fn tokenize(&self, text: &str) -> Result<(TokenList, bool)> {
        if self.dynamic_lexing != DynamicLexing::Never {
            match self.parse(text) {
                Ok(forest) => return Ok((forest.first()?.tokens(), true)),
                Err(error) if error.kind() != ErrorKind::Rejected => return Err(error),
                // The contextual lexer's tokenization is one of those that are no sentence.
                Err(_) => {}
            }
        }
        let tokenized = backend::tokenize(&mut self.start(Input::Text(text))?)?;
        Ok((tokenized.tokens, tokenized.is_whole))
    }

    /// Does what [`tokenize`](Self::tokenize) does, but goes on past a syntax error if the lexer needs no parser.
    pub(super) fn tokenize_past_errors(&self, text: &str) -> Result<TokenizedInput> {
        if self.prepared.scanner.is_contextual() {
            let (tokens, is_whole) = self.tokenize(text)?;
            return Ok(TokenizedInput { tokens, is_whole });
        }
        backend::tokenize_unguided(&mut self.start(Input::Text(text))?)
    }

    /// Returns a parser that keeps to the grammar's own lexer, even if that was only guessed.
    pub(crate) fn without_second_try(mut self) -> Self {
        if self.dynamic_lexing == DynamicLexing::AsSecondTry {
            self.dynamic_lexing = DynamicLexing::Never;
        }
        self
    }

    /// Starts the clock of this parser's budget.
    pub(crate) fn start_meter(&self) -> Meter {
        self.budget.start()
    }

    /// Returns the grammar that the backends parse, in which precedence is applied.
    pub(crate) fn resolved(&self) -> &Resolved {
        &self.prepared.resolved
    }

    pub(super) fn start<'a>(&'a self, input: Input<'a>) -> Result<Run<'a>> {
        Run::new(&self.prepared, self.budget.start(), input)
    }

    fn dynamic_lexing_of(&self, input: Input) -> DynamicLexing {
        match input {
            Input::Text(_) => self.dynamic_lexing,
            Input::Tokens(..) => DynamicLexing::Never,
        }
    }

    /// Returns the backend's answer, or `None` if the input is rejected.
    fn answer(&self, run: &mut Run, want: Want) -> Result<Option<Accepted>> {
        match self.dynamic_lexing_of(run.input) {
            #[cfg(feature = "regex")]
            DynamicLexing::Always => dynamic::answer(run, self.backend, &self.lalr, want),
            #[cfg(feature = "regex")]
            DynamicLexing::AsSecondTry => match backend::answer(run, self.backend, &self.lalr, want)? {
                Some(answer) => Ok(Some(Accepted::plain(answer))),
                None => dynamic::answer(run, self.backend, &self.lalr, want),
            },
            _ => Ok(backend::answer(run, self.backend, &self.lalr, want)?.map(Accepted::plain)),
        }
    }

    /// Returns the backend's answer, or an error that explains why the input is rejected.
    pub(super) fn accept(&self, input: Input, want: Want) -> Result<Accepted> {
        let mut run = self.start(input)?;
        if let Some(accepted) = self.answer(&mut run, want)? {
            return Ok(accepted);
        }
        let dead_end = match self.dynamic_lexing_of(input) {
            #[cfg(feature = "regex")]
            DynamicLexing::AsSecondTry | DynamicLexing::Always => dynamic::find_dead_end(&mut run)?,
            _ => backend::find_dead_end(&mut run)?,
        };
        Err(rejection::explain(&mut run, dead_end)?)
    }

    fn forest(&self, input: Input) -> Result<Forest> {
        let accepted = self.accept(input, Want::Forest)?;
        Ok(self.forest_of(input.text(), accepted))
    }

    /// Wraps an answer that has the means to build trees.
    pub(super) fn forest_of(&self, text: &str, accepted: Accepted) -> Forest {
        Forest::new(Arc::clone(&self.prepared), self.budget.clone(), text, accepted)
    }
}
