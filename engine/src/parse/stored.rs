//! A whole parser as the data of a generated module: the grammar, its rules with precedence applied, its lexer,
//! and its table. `base::stored` says how that order may change.
//!
//! The cells of the table mean what `backend::lalr_table` says. They parse the stored rules, so a later way to
//! apply precedence or to build a table does not touch a module that has been written.

use super::backend::{LalrCache, LalrTable, RuleShape};
use super::parser::{Parser, ParserOptions};
use super::prepared::Prepared;
use crate::base::stored::{DataReader, DataWriter, stored_struct};
use crate::base::{Budget, Meter, Result};
use crate::grammar::{Grammar, LexerKind, TreeOrder};
use crate::lex::Scanner;

stored_struct!(LalrTable { cells, width, rules, conflicts, end });
stored_struct!(RuleShape { length, lhs_column, origin });

/// What a module must know of the parser that it holds.
#[derive(Clone, Copy, Debug)]
pub(crate) struct StoredTraits {
    /// Whether the lexer could not be stored, so that its patterns are compiled when it is loaded.
    pub(crate) needs_regexes: bool,
    /// Whether the table alone gives the tree of every sentence.
    pub(crate) is_deterministic: bool,
    /// Whether the table has a conflict, or is too large to be stored.
    pub(crate) has_conflicts: bool,
}

impl Parser {
    /// Works out all that parsing needs, and stores it. The parser must have the default lexing.
    #[cfg(feature = "build")]
    pub(crate) fn store(&self, writer: &mut DataWriter, meter: &Meter) -> Result<StoredTraits> {
        let prepared = &self.prepared;
        writer.put(&prepared.grammar).put(&prepared.resolved);
        let has_lexer = Scanner::store(&prepared.grammar, writer, meter)?;
        prepared.scanner.store_delimiters(prepared.delimiters(&mut crate::lex::Cache::default()), writer);
        let table = super::backend::table_to_store(prepared, meter)?;
        writer.put(&table);

        // The dynamic lexer tries many tokenizations, and ANTLR's tree may have more end terminals than the table's.
        let model = prepared.grammar.model();
        let needs_more = model.lexicon.lexer_kind == LexerKind::Dynamic
            || (model.tree_order == TreeOrder::Antlr && prepared.end.is_some());
        let has_conflicts = table.is_none_or(|table| !table.conflicts.is_empty());
        let is_deterministic = !needs_more && !has_conflicts;
        Ok(StoredTraits { needs_regexes: !has_lexer, is_deterministic, has_conflicts })
    }

    /// Reads what [`store`](Self::store) wrote. The parser has the default budget.
    pub(crate) fn load(reader: &mut DataReader) -> Self {
        let grammar: Grammar = reader.get();
        let resolved = reader.get();
        let scanner = Scanner::load(&grammar, reader).unwrap_or_else(|| compile_scanner(&grammar));
        let delimiters = scanner.load_delimiters(reader);
        let prepared = Prepared::of_parts(&grammar, resolved, scanner);
        prepared.error_facts.delimiters.get_or_init(|| delimiters);
        let lalr = reader.get::<Option<LalrTable>>().map(LalrCache::of_table).unwrap_or_default();
        ParserOptions::new().assemble(prepared, lalr)
    }
}

#[cfg(feature = "regex")]
fn compile_scanner(grammar: &Grammar) -> Scanner {
    // The patterns were held to the user's limit when the module was generated, and that may have been higher.
    let meter = Budget::new().max_memory(usize::MAX).start();
    Scanner::new(&grammar.model().terminals, grammar.lexicon(), &meter)
        .expect("the patterns were checked when this module was generated")
}

#[cfg(not(feature = "regex"))]
fn compile_scanner(_: &Grammar) -> Scanner {
    unreachable!("a module that needs the feature `regex` does not compile without it")
}
