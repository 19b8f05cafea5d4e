//! Drawings and views: users' text stays harmless text, and an SVG picture has no overlaps.

use gramlab::{Backend, Budget, Difference, Drawing, Parser};
use serde_json::json;
use unicode_width::UnicodeWidthStr;

use crate::parser;

/// The output of one drawing or view.
struct Rendering {
    name: &'static str,
    text: String,
}

/// Draws everything that shows the text of an input. The input must have two trees.
fn renderings_of_input(parser: &Parser, input: &str) -> Vec<Rendering> {
    let forest = parser.parse(input).unwrap();
    let trees = forest.first_trees(2).unwrap();
    let drawing = Drawing::new(&trees);
    let shared = forest.diagram().unwrap();
    let difference = Difference::between(&trees[0], &trees[1]).unwrap();
    let all = [
        ("text tree", format!("{drawing:1000}")),
        ("outline", format!("{drawing:1}")),
        ("tree SVG", drawing.to_svg()),
        ("tree DOT", drawing.to_dot()),
        ("tree LaTeX", drawing.to_latex()),
        ("forest SVG", shared.to_svg()),
        ("forest DOT", shared.to_dot()),
        ("difference", difference.to_string()),
        ("groupings", difference.groupings().join("\n")),
        ("ambiguity error", forest.unique().unwrap_err().to_string()),
    ];
    all.into_iter().map(|(name, text)| Rendering { name, text }).collect()
}

/// Draws everything that shows only the symbols of a grammar.
fn renderings_of_symbols(parser: &Parser, input: &str) -> Vec<Rendering> {
    let budget = Budget::new();
    let tree = parser.parse(input).unwrap().first().unwrap();
    let automaton = parser.grammar().automaton(&budget).unwrap();
    let all = [
        ("railroad SVG", parser.grammar().railroad_svg(&budget).unwrap()),
        ("automaton SVG", automaton.to_svg()),
        ("automaton DOT", automaton.to_dot()),
        ("CYK table", parser.cyk_table(input).unwrap().to_string()),
        ("Earley sets", parser.earley_sets(input).unwrap().to_string()),
        ("leftmost derivation", tree.leftmost_derivation(&budget).unwrap().to_string()),
        ("rightmost derivation", tree.rightmost_derivation(&budget).unwrap().to_string()),
    ];
    all.into_iter().map(|(name, text)| Rendering { name, text }).collect()
}

/// Draws everything for a grammar with this variable and this literal. Both kinds of grouping occur: plain
/// ones, and ones that name the variable.
fn all_renderings(variable: &str, literal: &str) -> Vec<Rendering> {
    let n = json!({"n": variable});
    let t = json!({"t": literal});
    let sums = json!({"start": variable, "rules": [
        {"lhs": variable, "rhs": [n, {"t": "+"}, n]},
        {"lhs": variable, "rhs": [t]},
    ]});
    let twins = json!({"start": "S", "rules": [
        {"lhs": "S", "rhs": [n]},
        {"lhs": "S", "rhs": [t]},
        {"lhs": variable, "rhs": [t]},
    ]});
    let mut renderings = Vec::new();
    for (grammar, input) in [(sums, [literal; 3].join("+")), (twins, literal.to_owned())] {
        let parser = parser(&grammar.to_string(), Backend::Auto);
        renderings.extend(renderings_of_input(&parser, &input));
        renderings.extend(renderings_of_symbols(&parser, &input));
    }
    renderings
}

/// Draws an input in which a regex token matches `text`.
fn renderings_of_token(text: &str) -> Vec<Rendering> {
    let parser = parser("%token T = /<[^>]*>/\ns -> s s | T", Backend::Auto);
    renderings_of_input(&parser, &format!("<{text}>").repeat(3))
}

#[test]
fn markup_in_users_text_stays_text() {
    for Rendering { name, text } in all_renderings("S", r#"<b>&"}$%"#) {
        if name.ends_with("SVG") {
            let document = roxmltree::Document::parse(&text).unwrap();
            let mut texts = document.descendants().filter_map(|node| node.text());
            assert!(texts.any(|text| text.contains(r#"<b>&"}$%"#)), "{name}: {text}");
        } else if name.ends_with("DOT") {
            assert!(text.contains(r#"<b>&amp;\""#) && !text.contains(r#"&""#), "{name}: {text}");
        } else if name.ends_with("LaTeX") {
            assert!(!text.contains("<b>") && !text.contains("}$%"), "{name}: {text}");
        }
    }
}

#[test]
fn characters_that_act_on_the_display_are_escaped_everywhere() {
    let controls = "\0\u{7}\u{8}\t\n\u{b}\r\u{1b}\u{7f}\u{85}\u{9b}";
    let separators = "\u{2028}\u{2029}";
    let directions =
        "\u{61c}\u{200e}\u{200f}\u{202a}\u{202b}\u{202c}\u{202d}\u{202e}\u{2066}\u{2067}\u{2068}\u{2069}";
    for character in [controls, separators, directions].concat().chars() {
        let word = format!("q{character}z");
        let places = [
            ("name", all_renderings(&word, "a")),
            ("literal", all_renderings("E", &word)),
            ("token", renderings_of_token(&word)),
        ];
        for (place, renderings) in places {
            for Rendering { name, text } in renderings {
                let context = format!("{character:?} in a {place}, in the {name}:\n{text}");
                assert!(!text.contains(&word), "not escaped: {context}");
                assert!(character == '\n' || !text.contains(character), "not escaped: {context}");
                // A variable's name need not be shown, but the text of the input always is.
                assert!(place == "name" || text.contains("q\\"), "not shown: {context}");
                if name.ends_with("SVG") {
                    assert!(roxmltree::Document::parse(&text).is_ok(), "not well-formed: {context}");
                }
            }
        }
    }
}

#[test]
fn svg_is_well_formed_for_any_text() {
    for word in ["q\u{fffe}\u{ffff}z", "]]>", "<!--", "&#0;", "\u{301}", "\u{10ffff}"] {
        for Rendering { name, text } in all_renderings(&format!("V{word}"), word) {
            if name.ends_with("SVG") {
                assert!(roxmltree::Document::parse(&text).is_ok(), "{word:?} in the {name}:\n{text}");
            }
        }
    }
}

#[test]
fn the_json_of_a_tree_keeps_users_text_exactly() {
    let text = "<\"\\\n\0\u{202e}}é>";
    let parser = parser("%token T = /<[^>]*>/\ns -> e T '\"' e\ne -> ε", Backend::Auto);
    let tree = parser.parse(&format!("{text}\"")).unwrap().unique().unwrap();
    let empty = json!({"n": "e", "children": []});
    let expected = json!({"n": "s", "children": [empty, {"t": "T", "text": text}, {"t": "\""}, empty]});
    assert_eq!(serde_json::from_str::<serde_json::Value>(&tree.to_json()).unwrap(), expected);
}

/// A rectangle of a picture, in the coordinates of its view box.
#[derive(Clone, Copy, Debug)]
struct PixelArea {
    left: f64,
    top: f64,
    right: f64,
    bottom: f64,
}

/// Coordinates are rounded to a tenth of a pixel, and nested groups add up those errors.
const ROUNDING: f64 = 0.5;

impl PixelArea {
    fn new(left: f64, top: f64, width: f64, height: f64) -> Self {
        Self { left, top, right: left + width, bottom: top + height }
    }

    fn overlaps(self, other: Self) -> bool {
        let width = self.right.min(other.right) - self.left.max(other.left);
        let height = self.bottom.min(other.bottom) - self.top.max(other.top);
        width > ROUNDING && height > ROUNDING
    }

    fn contains(self, inner: Self) -> bool {
        inner.left >= self.left - ROUNDING
            && inner.top >= self.top - ROUNDING
            && inner.right <= self.right + ROUNDING
            && inner.bottom <= self.bottom + ROUNDING
    }
}

/// Where the elements of an SVG picture lie.
struct SvgGeometry {
    view_box: PixelArea,
    boxes: Vec<PixelArea>,
    labels: Vec<PixelArea>,
    /// The end points and control points of all paths. A curve stays within the hull of its points.
    path_points: Vec<PixelArea>,
}

impl SvgGeometry {
    fn read(svg: &str) -> Self {
        let document = roxmltree::Document::parse(svg).unwrap();
        let [left, top, width, height] = numbers(document.root_element().attribute("viewBox").unwrap())[..]
        else {
            panic!("a view box has four numbers");
        };
        let view_box = PixelArea::new(left, top, width, height);
        let mut geometry = Self { view_box, boxes: Vec::new(), labels: Vec::new(), path_points: Vec::new() };
        for element in document.descendants() {
            let (dx, dy) = translation(element);
            let number = |name| element.attribute(name).unwrap().parse::<f64>().unwrap();
            match element.tag_name().name() {
                "rect" if element.attribute("class") != Some("paper") => {
                    geometry.boxes.push(PixelArea::new(
                        number("x") + dx,
                        number("y") + dy,
                        number("width"),
                        number("height"),
                    ));
                }
                "text" => geometry.labels.push(label_area(element, number("x") + dx, number("y") + dy)),
                "path" => {
                    for (x, y) in path_points(element.attribute("d").unwrap()) {
                        geometry.path_points.push(PixelArea::new(x + dx, y + dy, 0.0, 0.0));
                    }
                }
                _ => {}
            }
        }
        geometry
    }

    /// Describes the first fault of the layout, if it has any.
    fn fault(&self) -> Option<String> {
        for &area in self.boxes.iter().chain(&self.labels).chain(&self.path_points) {
            if !self.view_box.contains(area) {
                return Some(format!("{area:?} is outside the view box"));
            }
        }
        for (kind, areas) in [("boxes", &self.boxes), ("labels", &self.labels)] {
            for (index, area) in areas.iter().enumerate() {
                if let Some(other) = areas[..index].iter().find(|other| other.overlaps(*area)) {
                    return Some(format!("the {kind} {area:?} and {other:?} overlap"));
                }
            }
        }
        for &label in &self.labels {
            if self.boxes.iter().any(|frame| frame.overlaps(label) && !frame.contains(label)) {
                return Some(format!("the label {label:?} crosses the border of a box"));
            }
        }
        None
    }
}

fn numbers(text: &str) -> Vec<f64> {
    text.split_whitespace().map(|number| number.parse().unwrap()).collect()
}

/// Adds up the translations of all groups around an element.
fn translation(element: roxmltree::Node) -> (f64, f64) {
    let mut dx = 0.0;
    let mut dy = 0.0;
    for transform in element.ancestors().filter_map(|group| group.attribute("transform")) {
        let offset = numbers(transform.strip_prefix("translate(").unwrap().strip_suffix(')').unwrap());
        dx += offset[0];
        dy += offset[1];
    }
    (dx, dy)
}

/// Returns the room that a centred text takes in the widest of the fonts that a picture names.
fn label_area(text: roxmltree::Node, middle: f64, baseline: f64) -> PixelArea {
    const ADVANCE: f64 = 0.6021;
    const ASCENT: f64 = 0.76;
    let font_size: f64 =
        text.ancestors().find_map(|group| group.attribute("font-size")).unwrap().parse().unwrap();
    let content = text.text().unwrap();
    let natural_width = content.width() as f64 * ADVANCE * font_size;
    let width = match text.attribute("textLength") {
        Some(length) => length.parse().unwrap(),
        None => natural_width,
    };
    assert!(width >= 0.8 * natural_width, "{content:?} is squeezed into {width} pixels");
    PixelArea::new(middle - width / 2.0, baseline - ASCENT * font_size, width, font_size)
}

/// Returns the points that path data names, in absolute coordinates.
fn path_points(data: &str) -> Vec<(f64, f64)> {
    let mut points: Vec<(f64, f64)> = Vec::new();
    let commands = data.chars().filter(char::is_ascii_alphabetic);
    let arguments = data.split(|c: char| c.is_ascii_alphabetic()).skip(1).map(numbers);
    for (command, arguments) in commands.zip(arguments) {
        let (x, y) = points.last().copied().unwrap_or_default();
        match command {
            'M' | 'L' | 'C' => points.extend(arguments.chunks(2).map(|pair| (pair[0], pair[1]))),
            'm' | 'l' | 'q' => points.extend(arguments.chunks(2).map(|pair| (x + pair[0], y + pair[1]))),
            'H' => points.push((arguments[0], y)),
            'h' => points.push((x + arguments[0], y)),
            'V' => points.push((x, arguments[0])),
            'v' => points.push((x, y + arguments[0])),
            _ => panic!("unknown path command {command}"),
        }
    }
    points
}

fn assert_tidy(svg: &str, what: &str) {
    let geometry = SvgGeometry::read(svg);
    assert!(!geometry.boxes.is_empty() && !geometry.labels.is_empty(), "{what} is empty");
    assert_eq!(geometry.fault(), None, "{what}");
}

#[test]
fn no_picture_has_overlaps_or_leaves_its_view_box() {
    let long = "long_name_".repeat(12);
    let wide = "漢字かな".repeat(12);
    let keywords: Vec<String> = (0..30).map(|i| format!("'keyword{i}' s")).collect();
    let cases = [
        ("S -> a".to_owned(), "a".to_owned()),
        ("E -> E+E | E*E | (E) | a".to_owned(), "a+a*(a+a)*a".to_owned()),
        ("S -> SS | (S) | ε".to_owned(), "(())()".to_owned()),
        ("S -> A | a\nA -> B\nB -> S | BB | ε".to_owned(), "aa".to_owned()),
        ("S -> iS | iSeS | x".to_owned(), "iiixex".to_owned()),
        (
            "%left '+'\n%right '^'\ne -> e '+' e | e '^' e | '-' e | 'x'".to_owned(),
            "- x + x ^ - x ^ x".to_owned(),
        ),
        (format!("{long} -> {long} '{long}' {long} | 'i' | ε"), format!("i {long} {long} i")),
        (format!("s -> s '{wide}' s | 'i' | '🙂' | 'x\u{301}'"), format!("i {wide} 🙂 {wide} x\u{301}")),
        (
            "%token T = /<[^>]*>/\ns -> s s | T | 'i'".to_owned(),
            format!("i<{}>i<{wide}>", "\u{202e}\n".repeat(30)),
        ),
        (format!("s -> {} | ε", keywords.join(" | ")), "keyword1 keyword29 keyword1".to_owned()),
        (
            format!(
                "s -> ('a' | ('b'{{2,9}} | '{long}'?)+ 'c'{{3}})* (t{{2,}} | ε)? 'd'{{100,200}}?\nt -> '{wide}'"
            ),
            format!("a b b c c c {wide} {wide}"),
        ),
        ("%lexer chars\ns -> (/[a-z]/ | ' ' | 'two words')+".to_owned(), "a two words".to_owned()),
    ];
    let examples =
        gramlab::Example::ALL.iter().map(|example| (example.text().to_owned(), example.input().to_owned()));
    let budget = Budget::new();
    for (grammar, input) in cases.into_iter().chain(examples) {
        let parser = parser(&grammar, Backend::Auto);
        let forest = parser.parse(&input).unwrap();
        let pictures = [
            ("trees", Drawing::new(&forest.first_trees(3).unwrap()).to_svg()),
            ("forest", forest.diagram().unwrap().to_svg()),
            ("automaton", parser.grammar().automaton(&budget).unwrap().to_svg()),
            ("railroad", parser.grammar().railroad_svg(&budget).unwrap()),
        ];
        for (name, svg) in pictures {
            assert_tidy(&svg, &format!("the {name} of {grammar:?}"));
        }
    }
}

#[test]
fn a_pruned_tree_is_tidy_and_says_that_it_is_pruned() {
    let nested = |inner: &str| "(".repeat(300) + inner + &")".repeat(300);
    let cases = [
        ("S -> (S) | a", nested("a"), "left out"),
        ("s -> 'a'*", "a ".repeat(2500), "left out"),
        ("s -> row+\nrow -> 'a'+ ';'", ("a ".repeat(60) + ";").repeat(60), "left out"),
        ("E -> (E) | E+E | a", nested("a+a+a"), "where the trees differ"),
    ];
    for (grammar, input, caption) in cases {
        let trees = parser(grammar, Backend::Auto).parse(&input).unwrap().first_trees(2).unwrap();
        let svg = Drawing::new(&trees).to_svg();
        assert!(svg.contains(caption), "{grammar:?}");
        assert_tidy(&svg, grammar);
    }
}

#[test]
fn the_check_of_layouts_finds_each_kind_of_fault() {
    let frame = r#"<rect x="10" y="10" width="40" height="26"/>"#;
    let cases = [
        (r#"<g transform="translate(30 0)"><rect x="10" y="10" width="40" height="26"/></g>"#, "boxes"),
        (r#"<text x="30" y="28">a</text><text x="34" y="28">b</text>"#, "labels"),
        (r#"<text x="30" y="28">too wide</text>"#, "outside"),
        (r#"<text x="50" y="28">edge</text>"#, "crosses"),
        (r#"<path d="M90 90h5v20"/>"#, "outside"),
    ];
    for (elements, expected) in cases {
        let svg = format!(r#"<svg viewBox="0 0 100 100" font-size="15">{frame}{elements}</svg>"#);
        let fault = SvgGeometry::read(&svg).fault().unwrap();
        assert!(fault.contains(expected), "{elements}: {fault}");
    }
}

#[test]
fn a_picture_holds_only_its_first_trees() {
    // Each tree has 11 leaves and 21 variables, so 3,125 of them have 100,000 nodes.
    let parser = Parser::new(&"S -> SS | a".parse().unwrap()).unwrap();
    let trees = parser.parse(&"a".repeat(11)).unwrap().first_trees(3200).unwrap();
    let picture = Drawing::new(&trees).to_dot();
    assert!(picture.contains("Only the first 3125 of 3200 trees"));
    assert!(picture.contains("t3124n0 ") && !picture.contains("t3125n0 "));
}

#[test]
fn a_whole_outline_has_every_line() {
    let parser = Parser::new(&"S -> (S) | x".parse().unwrap()).unwrap();
    // Each level has three lines, and the root one more. So only the first outline fits in 200.
    for depth in [66, 67, 5000] {
        let tree = [parser.first(&format!("{}x{}", "(".repeat(depth), ")".repeat(depth))).unwrap()];
        assert_eq!(Drawing::new(&tree).whole().to_string().lines().count(), 3 * depth + 1);
        assert_eq!(Drawing::new(&tree).to_string().contains("… and more"), depth > 66);
    }
}
