//! `textbook-cyk RULES INPUT` prints 1 if the file is a sentence, and otherwise 0.

use std::io;

fn main() -> io::Result<()> {
    let [_, rules, path] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err(io::Error::other("usage: textbook-cyk RULES INPUT"));
    };
    println!("{}", u8::from(gramlab_benches::Textbook::new(rules).accepts(&std::fs::read(path)?)));
    Ok(())
}
