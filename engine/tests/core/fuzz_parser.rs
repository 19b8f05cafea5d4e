//! Fuzzing finds and shrinks the faults that are planted in a parser, and passes the parser without them.

use gramlab::fuzz::{FindingKind, FuzzOptions, Verdict};
use gramlab::{Budget, ErrorKind, Grammar, Parser};

const GRAMMAR: &str = r#"
NUMBER = /0|[1-9][0-9]*/
NAME = /[a-z]+/
STRING = /"([a-z ]|\\[nt"\\])*"/
%skip /[ \t\r\n]+/

test -> sum ('<' sum)? | 'if' test 'then' test
sum -> unary (('+' | '-') unary)*
unary -> '-' unary | atom
atom -> NUMBER | STRING | NAME | '(' test ')' | '[' (test (',' test)*)? ']'
"#;
/// Without a bound, the recursion below might overflow a thread's stack.
const MAX_LENGTH: usize = 700;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Planted {
    Nothing,
    TrailingGarbage,
    StrayCloserAtEnd,
    TrailingComma,
    LeadingComma,
    LoneComma,
    DoubledComma,
    CommaOptional,
    EmptyInput,
    MismatchedBrackets,
    UnclosedAtEnd,
    ChainedComparison,
    NoEmptyList,
    NoMinusBeforeList,
    NoIfInsideList,
    DepthOfHundred,
    ListOf256,
    LeadingZeros,
    NumberOverflows,
    AnyEscape,
    NoEscapedQuote,
    KeywordAsPrefix,
    KeywordAsName,
    NoTabs,
    AnyBlank,
    UnknownCharactersDropped,
}

/// Recursive descent over characters. Each method says whether it could read its variable.
struct Descent<'a> {
    rest: &'a str,
    planted: Planted,
    depth: usize,
    lists: usize,
}

impl<'a> Descent<'a> {
    fn accepts(text: &'a str, planted: Planted) -> bool {
        let mut parser = Self { rest: text, planted, depth: 0, lists: 0 };
        if parser.is_at_end() {
            return planted == Planted::EmptyInput;
        }
        parser.test()
            && (parser.is_at_end()
                || planted == Planted::TrailingGarbage
                || (planted == Planted::StrayCloserAtEnd && parser.take(")")))
    }

    fn has(&self, planted: Planted) -> bool {
        self.planted == planted
    }

    fn skip(&mut self) {
        self.rest = self.rest.trim_start_matches(|c: char| match self.planted {
            Planted::NoTabs => " \r\n".contains(c),
            Planted::AnyBlank => c.is_whitespace(),
            Planted::UnknownCharactersDropped => " \t\r\n@#$".contains(c),
            _ => " \t\r\n".contains(c),
        });
    }

    fn is_at_end(&mut self) -> bool {
        self.skip();
        self.rest.is_empty()
    }

    fn take(&mut self, text: &str) -> bool {
        self.skip();
        let Some(rest) = self.rest.strip_prefix(text) else { return false };
        self.rest = rest;
        true
    }

    /// The run of characters of one class that comes next.
    fn run(&mut self, is_member: fn(&char) -> bool) -> &'a str {
        self.skip();
        &self.rest[..self.rest.chars().take_while(is_member).count()]
    }

    fn keyword(&mut self, keyword: &str) -> bool {
        (self.run(char::is_ascii_lowercase) == keyword || self.has(Planted::KeywordAsPrefix))
            && self.take(keyword)
    }

    fn test(&mut self) -> bool {
        if self.keyword("if") {
            let is_overlooked = self.lists > 0 && self.has(Planted::NoIfInsideList);
            return !is_overlooked && self.test() && self.keyword("then") && self.test();
        }
        if !self.sum() {
            return false;
        }
        !self.take("<") || if self.has(Planted::ChainedComparison) { self.chain() } else { self.sum() }
    }

    fn chain(&mut self) -> bool {
        self.sum() && (!self.take("<") || self.chain())
    }

    fn sum(&mut self) -> bool {
        while self.unary() {
            if !self.take("+") && !self.take("-") {
                return true;
            }
        }
        false
    }

    fn unary(&mut self) -> bool {
        while self.take("-") {
            if self.has(Planted::NoMinusBeforeList) && self.take("[") {
                return false;
            }
        }
        self.depth += 1;
        assert!(self.depth <= 100 || !self.has(Planted::DepthOfHundred), "too deep");
        let is_read = self.atom();
        self.depth -= 1;
        is_read
    }

    fn atom(&mut self) -> bool {
        if self.take("(") {
            return self.test() && self.close(")");
        }
        if self.take("[") {
            self.lists += 1;
            let is_read = self.items();
            self.lists -= 1;
            return is_read;
        }
        if self.take("\"") {
            return self.string();
        }
        let digits = self.run(char::is_ascii_digit);
        if digits.starts_with('0') && !self.has(Planted::LeadingZeros) {
            return self.take("0");
        }
        if !digits.is_empty() {
            return self.take(digits)
                && (digits.parse::<u64>().is_ok() || !self.has(Planted::NumberOverflows));
        }
        let name = self.run(char::is_ascii_lowercase);
        let is_reserved = ["if", "then"].contains(&name) && !self.has(Planted::KeywordAsName);
        !name.is_empty() && !is_reserved && self.take(name)
    }

    fn close(&mut self, bracket: &str) -> bool {
        self.take(bracket)
            || (self.has(Planted::MismatchedBrackets) && bracket == ")" && self.take("]"))
            || (self.has(Planted::UnclosedAtEnd) && self.is_at_end())
    }

    fn items(&mut self) -> bool {
        if self.has(Planted::LoneComma) && self.take(",") {
            return self.take("]");
        }
        if !self.has(Planted::NoEmptyList) && self.take("]") {
            return true;
        }
        if self.has(Planted::LeadingComma) {
            self.take(",");
        }
        let most_items = if self.has(Planted::ListOf256) { 256 } else { usize::MAX };
        for _ in 0..most_items {
            if !self.test() {
                return false;
            }
            if self.close("]") {
                return true;
            }
            if !self.take(",") && !self.has(Planted::CommaOptional) {
                return false;
            }
            if self.has(Planted::DoubledComma) {
                self.take(",");
            }
            if self.has(Planted::TrailingComma) && self.take("]") {
                return true;
            }
        }
        false
    }

    fn string(&mut self) -> bool {
        let mut characters = self.rest.chars();
        while let Some(c) = characters.next() {
            match c {
                '"' => {
                    self.rest = characters.as_str();
                    return true;
                }
                '\\' => match characters.next() {
                    Some('n' | 't' | '\\') => {}
                    Some('"') if !self.has(Planted::NoEscapedQuote) => {}
                    Some(_) if self.has(Planted::AnyEscape) => {}
                    _ => return false,
                },
                'a'..='z' | ' ' => {}
                _ => return false,
            }
        }
        false
    }
}

fn fuzz(options: FuzzOptions, planted: Planted) -> Verdict {
    let options = options.budget(Budget::new().max_length(MAX_LENGTH));
    options.parser(&GRAMMAR.parse().unwrap(), |text| Ok(Descent::accepts(text, planted))).unwrap()
}

#[test]
fn a_right_parser_passes() {
    let verdict = fuzz(FuzzOptions::new().runs(1000), Planted::Nothing);
    assert!(verdict.finding().is_none() && verdict.runs() == 1000, "{verdict}");
}

#[test]
fn each_planted_fault_is_found_and_shrunk() {
    use FindingKind::{Accepts, Crash, Rejects};
    // Each case has a shortest text that shows the fault.
    let cases = [
        (Planted::TrailingGarbage, Accepts, "a a"),
        (Planted::StrayCloserAtEnd, Accepts, "a)"),
        (Planted::TrailingComma, Accepts, "[a,]"),
        (Planted::LeadingComma, Accepts, "[,a]"),
        (Planted::LoneComma, Accepts, "[,]"),
        (Planted::DoubledComma, Accepts, "[a,,a]"),
        (Planted::CommaOptional, Accepts, "[a a]"),
        (Planted::EmptyInput, Accepts, ""),
        (Planted::MismatchedBrackets, Accepts, "(a]"),
        (Planted::UnclosedAtEnd, Accepts, "(a"),
        (Planted::ChainedComparison, Accepts, "a<a<a"),
        (Planted::NoEmptyList, Rejects, "[]"),
        (Planted::NoMinusBeforeList, Rejects, "-[]"),
        (Planted::NoIfInsideList, Rejects, "[if a then a]"),
        (Planted::DepthOfHundred, Crash, &format!("{}a{}", "(".repeat(100), ")".repeat(100))),
        (Planted::ListOf256, Rejects, &format!("[{}a]", "a,".repeat(256))),
        (Planted::LeadingZeros, Accepts, "01"),
        (Planted::NumberOverflows, Rejects, "111111111111111111111"),
        (Planted::AnyEscape, Accepts, r#""\a""#),
        (Planted::NoEscapedQuote, Rejects, r#""\"""#),
        (Planted::KeywordAsPrefix, Rejects, "ifa"),
        (Planted::KeywordAsName, Accepts, "then"),
        (Planted::NoTabs, Rejects, "a\t"),
        (Planted::AnyBlank, Accepts, "a\u{a0}"),
        (Planted::UnknownCharactersDropped, Accepts, "a@"),
    ];
    for (planted, kind, shortest) in cases {
        let verdict = fuzz(FuzzOptions::new(), planted);
        let finding = verdict.finding().unwrap_or_else(|| panic!("{planted:?} is not found"));
        assert_eq!(finding.kind(), kind, "{planted:?}: {verdict}");
        // Shrinking is greedy, and may end in a text that is a token longer.
        assert!(finding.text().len() <= shortest.len() + 2, "{planted:?}: {verdict}");
    }
}

#[test]
fn the_result_does_not_depend_on_the_threads() {
    let report = |threads| fuzz(FuzzOptions::new().seed(7).threads(threads), Planted::NoIfInsideList);
    assert_eq!(report(1).to_string(), report(5).to_string());
}

#[test]
fn both_answers_are_asked_for_whatever_the_grammar() {
    let grammars = [
        "S -> aSb | ε",
        "S -> a",
        "S -> ε",
        "S -> SS | S | (S) | ε",
        "%nonassoc '<'\n%left '+'\ne -> e '<' e | e '+' e | 'x'",
        "s -> 'a'+ %eof",
        "%lexer contextual\nW = /[a-z]+/\ns -> 'to' W (',' W)*",
        "%lexer dynamic\n%skip /[ ]/\nW = /[a-z]+/\ns -> W 'x'? W",
        "list = \"(\" *(1*DIGIT / list) \")\"\r\n",
    ];
    for text in grammars {
        let grammar: Grammar = text.parse().unwrap();
        let parser = Parser::new(&grammar).unwrap();
        let options = FuzzOptions::new().runs(80).budget(Budget::new().max_length(40));
        let kind_for = |subject: &(dyn Fn(&str) -> bool + Sync)| {
            options.parser(&grammar, |text| Ok(subject(text))).unwrap().finding().map(|found| found.kind())
        };
        assert_eq!(kind_for(&|text| parser.recognize(text).is_ok()), None, "{text}");
        assert_eq!(kind_for(&|_| true), Some(FindingKind::Accepts), "{text}");
        assert_eq!(kind_for(&|_| false), Some(FindingKind::Rejects), "{text}");
    }
}

#[test]
fn a_grammar_without_texts_is_refused() {
    for text in ["S -> aS", "%lexer exact\nW = /[a-z]+/\ns -> W W"] {
        let error = FuzzOptions::new().parser(&text.parse().unwrap(), |_| Ok(false)).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Invalid, "{text}");
    }
}

#[test]
fn a_maximum_length_that_leaves_no_sentence_is_refused() {
    let grammar: Grammar = "S -> aS | aaa".parse().unwrap();
    let fuzz_up_to = |terminals| {
        FuzzOptions::new().budget(Budget::new().max_length(terminals)).parser(&grammar, |_| Ok(false))
    };
    assert!(fuzz_up_to(2).unwrap_err().message().contains("has 3 terminals"));
    assert_eq!(fuzz_up_to(3).unwrap().finding().unwrap().text(), "aaa");
}
