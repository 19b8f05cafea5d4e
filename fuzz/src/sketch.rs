//! Small grammars from a fuzzer's bytes.
//!
//! The rules are drawn by the library's own generator, [`gramlab::fuzz`]. A sketch adds what that leaves out: the
//! unquoted styles, EBNF operators and precedence.

use std::fmt;

use arbitrary::{Arbitrary, Result, Unstructured};
use gramlab::internals::small_grammar;
use gramlab::{Grammar, RuleRef, SymbolRef};

/// Names for the variables. The later rows are those that gramlab would choose for its own.
const VARIABLES: [[&str; 5]; 4] = [
    ["S", "A", "B", "C", "D"],
    ["E", "T", "F", "A", "B"],
    ["S", "S'", "M_1", "T_a", "S_1"],
    ["expr", "term", "list", "expr_opt", "term_star"],
];
const TERMINALS: [[&str; 3]; 3] = [["a", "b", "c"], ["a", "+", "*"], ["(", ")", "id"]];

/// The text of a small grammar, which always reads. It displays as that text.
#[derive(Clone)]
pub struct Sketch {
    text: String,
    terminals: &'static [&'static str],
}

/// How the rules of a plain grammar are written.
struct Palette {
    plain: Grammar,
    variables: &'static [&'static str],
    terminals: &'static [&'static str],
    is_quoted: bool,
    has_operators: bool,
    has_precedence: bool,
}

impl Sketch {
    /// The grammar.
    ///
    /// # Panics
    ///
    /// If the reader refuses it.
    pub fn grammar(&self) -> Grammar {
        self.text.parse().expect("a sketch is a grammar")
    }

    /// Every sequence of its terminals, with spaces between them, the shortest first, up to a
    /// length at which there are about a hundred.
    pub fn inputs(&self) -> Vec<String> {
        let longest = match self.terminals.len() {
            1 => 8,
            2 => 6,
            _ => 4,
        };
        let mut inputs = vec![String::new()];
        // The inputs of the greatest length so far.
        let mut last = 0..1;
        for _ in 0..longest {
            for shorter in last.clone() {
                for terminal in self.terminals {
                    inputs.push(format!("{} {terminal}", inputs[shorter]).trim_start().to_owned());
                }
            }
            last = last.end..inputs.len();
        }
        inputs
    }
}

impl<'a> Arbitrary<'a> for Sketch {
    fn arbitrary(bytes: &mut Unstructured<'a>) -> Result<Self> {
        let variables = bytes.choose(&VARIABLES)?;
        let terminals = &bytes.choose(&TERMINALS)?[..*bytes.choose(&[2, 2, 2, 3, 1])?];
        let is_quoted = bytes.arbitrary()?;
        let has_operators = is_quoted && bytes.ratio(1, 3)?;
        let has_precedence = is_quoted && bytes.ratio(1, 2)?;
        let plain = small_grammar(terminals.len(), |choices| bytes.choose_index(choices).unwrap_or(0));
        let palette = Palette { plain, variables, terminals, is_quoted, has_operators, has_precedence };

        let mut text = if has_precedence { palette.precedence(bytes)? } else { String::new() };
        if has_operators {
            // Without a quote or a directive, the operators would be terminals.
            text += &format!("%start {}\n", variables[0]);
        }
        for variable in palette.plain.variables() {
            let name = palette.spell(SymbolRef::Variable(variable));
            let mut alternatives = Vec::new();
            for rule in palette.plain.rules().filter(|rule| rule.lhs() == variable) {
                alternatives.push(palette.alternative(rule, bytes)?);
            }
            // A name without rules might be read as a terminal. This rule derives nothing either.
            if alternatives.is_empty() {
                alternatives.push(name.clone());
            }
            text += &format!("{name} -> {}\n", alternatives.join(" | "));
        }
        Ok(Self { text, terminals })
    }
}

impl Palette {
    fn precedence(&self, bytes: &mut Unstructured) -> Result<String> {
        let mut declared = self.terminals;
        // Sometimes the last terminal is left without a level.
        if bytes.ratio(1, 4)? && declared.len() > 1 {
            declared = &declared[..declared.len() - 1];
        }
        let mut lines = String::new();
        for terminal in declared {
            let directive = bytes.choose(&["left", "right", "nonassoc", "precedence"])?;
            lines += &format!("%{directive} '{terminal}'\n");
        }
        Ok(lines)
    }

    fn alternative(&self, rule: RuleRef, bytes: &mut Unstructured) -> Result<String> {
        let items = rule.rhs().map(|symbol| self.item(symbol, bytes)).collect::<Result<Vec<_>>>()?;
        let symbols = if items.is_empty() { "ε".to_owned() } else { items.join(" ") };
        let has_own_level = self.has_precedence && bytes.ratio(1, 6)?;
        Ok(if has_own_level { format!("{symbols} %prec '{}'", self.terminals[0]) } else { symbols })
    }

    /// A symbol, perhaps under an operator.
    fn item(&self, symbol: SymbolRef, bytes: &mut Unstructured) -> Result<String> {
        let symbol = self.spell(symbol);
        if !self.has_operators {
            return Ok(symbol);
        }
        Ok(match bytes.int_in_range(0..=11)? {
            9 | 10 => symbol + bytes.choose(&["?", "*", "+"])?,
            11 => format!("({symbol} | '{}' {})", bytes.choose(self.terminals)?, self.variables[0]),
            _ => symbol,
        })
    }

    /// The palette's name for a symbol of the plain grammar.
    fn spell(&self, symbol: SymbolRef) -> String {
        match symbol {
            SymbolRef::Variable(name) => {
                let index = self.plain.variables().position(|other| other == name).expect("it is a variable");
                self.variables.get(index).map_or_else(|| format!("V{index}"), |&name| name.to_owned())
            }
            SymbolRef::Terminal(name) => {
                let index = self.plain.terminals().position(|other| other == name).expect("it is a terminal");
                let terminal = self.terminals[index];
                if self.is_quoted { format!("'{terminal}'") } else { terminal.to_owned() }
            }
        }
    }
}

impl fmt::Display for Sketch {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl fmt::Debug for Sketch {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "\n{}", self.text)
    }
}
