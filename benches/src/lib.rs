//! The baseline of the benchmarks: CYK as a textbook has it, with one table cell for each span.

/// A grammar in Chomsky normal form with at most 64 variables, of which the first is the start symbol.
#[derive(Debug, Default)]
pub struct Textbook {
    /// Each rule `A → a`, with the variable as a bit.
    lexical: Vec<(u64, u8)>,
    /// Each rule `A → B C`.
    binary: Vec<[u64; 3]>,
}

impl Textbook {
    /// Reads rules such as `E=EP P=TE T=+ E=a`, in which each byte is a symbol.
    pub fn new(rules: &str) -> Self {
        let (mut grammar, mut names) = (Self::default(), Vec::new());
        let mut bit = |name: u8| {
            names.extend((!names.contains(&name)).then_some(name));
            names.iter().position(|&known| known == name).map_or(0, |index| 1 << index)
        };
        for rule in rules.split(' ') {
            match *rule.as_bytes() {
                [a, b'=', terminal] => grammar.lexical.push((bit(a), terminal)),
                [a, b'=', b, c] => grammar.binary.push([a, b, c].map(&mut bit)),
                _ => panic!("`{rule}` is not in Chomsky normal form"),
            }
        }
        grammar
    }

    /// Whether the start symbol derives `input`.
    pub fn accepts(&self, input: &[u8]) -> bool {
        let n = input.len();
        // `table[length - 1][start]` is the set of variables that derive that span.
        let of_terminal =
            |&byte: &u8| self.lexical.iter().filter(|rule| rule.1 == byte).fold(0, |set, rule| set | rule.0);
        let mut table: Vec<Vec<u64>> = vec![input.iter().map(of_terminal).collect()];
        for length in 2..=n {
            let mut row = vec![0; n - length + 1];
            for (start, cell) in row.iter_mut().enumerate() {
                for split in 1..length {
                    let (left, right) = (table[split - 1][start], table[length - split - 1][start + split]);
                    for &[a, b, c] in &self.binary {
                        if left & b != 0 && right & c != 0 {
                            *cell |= a;
                        }
                    }
                }
            }
            table.push(row);
        }
        n > 0 && table[n - 1][0] & 1 != 0
    }
}

#[test]
fn the_baseline_recognizes_sums() {
    let sums = Textbook::new("E=EP P=TE T=+ E=a");
    assert_eq!(
        ["a", "a+a+a", "a+", "aa", ""].map(|input| sums.accepts(input.as_bytes())),
        [true, true, false, false, false]
    );
}
