//! Writes `include/polyntt.h` from the sources, and fails if the file differs.
//!
//! The sources are read as rustfmt leaves them: an item starts a line, after its doc comment and
//! its attributes. It belongs in the header if its name starts with `polyntt_`, in either case.

use std::path::Path;
use std::{env, fs};

const LINE_LEN: usize = 100;

/// The declarations, each with its comment, by the part of the header that they go in.
#[derive(Default)]
struct Header {
    constants: Vec<String>,
    enums: Vec<String>,
    /// These two are sorted by the names that lead them.
    handles: Vec<(String, String)>,
    callbacks: Vec<(String, String)>,
    functions: Vec<String>,
}

fn between<'a>(text: &'a str, before: &str, after: &str) -> &'a str {
    let found = text.split_once(before).and_then(|(_, rest)| rest.split_once(after));
    found.unwrap_or_else(|| panic!("no {before}...{after} in {text}")).0
}

fn comment(doc: &[&str], indent: &str) -> String {
    let lines = doc.iter().map(|line| format!("{indent}{line}").trim_end().to_owned() + "\n");
    format!("{indent}/*\n{}{indent} */\n", lines.collect::<String>())
}

/// The C type of a Rust one, ready for a name to follow. `word` is what `W` stands for.
fn c_type(rust: &str, word: &str) -> String {
    let inside = |before, after| rust.strip_prefix(before)?.strip_suffix(after);
    let written =
        [("&mut [", "]"), ("Slot<", ">"), ("Changed<", ">"), ("*mut ", ""), ("Option<Box<", ">>")];
    let read = [("&[", "]"), ("Named<", ">"), ("Operand<", ">"), ("*const ", ""), ("&", "")];
    match rust {
        "&[Buffer]" => return "const uint8_t *const *".into(),
        "&[BufferMut]" => return "uint8_t *const *".into(),
        _ => {}
    }
    if let Some(item) = written.into_iter().find_map(|(before, after)| inside(before, after)) {
        return format!("{}*", c_type(item, word));
    }
    if let Some(item) = read.into_iter().find_map(|(before, after)| inside(before, after)) {
        return format!("const {}*", c_type(item, word));
    }
    match rust {
        "W" => c_type(word, word),
        "u8" | "u32" | "u64" => format!("uint{}_t ", &rust[1..]),
        "i64" => "int64_t ".into(),
        "usize" => "size_t ".into(),
        "Char" => "char ".into(),
        "c_char" | "c_int" | "c_void" => format!("{} ", &rust[2..]),
        "polyntt_status" => format!("enum {rust} "),
        "polyntt_black_box" | "polyntt_progress" => format!("{rust} "),
        _ if rust.starts_with("polyntt_") => format!("struct {rust} "),
        _ => panic!("{rust} has no C type"),
    }
}

/// `head` and the C form of the parameters in `signature`, on one line if they fit.
fn prototype(head: &str, signature: &str, word: &str) -> String {
    let mut list = Vec::new();
    for (name, rust) in between(signature, "(", ")").split(',').filter_map(|p| p.split_once(": ")) {
        list.push(c_type(rust, word) + name.trim());
        if ["&[", "&mut [", "Named<", "Operand<"].iter().any(|array| rust.starts_with(array)) {
            list.push(format!("size_t {}_len", name.trim()));
        }
    }
    match format!("{head}({});", list.join(", ")) {
        _ if list.is_empty() => format!("{head}(void);\n"),
        line if line.len() <= LINE_LEN => line + "\n",
        _ => format!("{head}({});\n", list.join(&format!(",\n{}", " ".repeat(head.len() + 1)))),
    }
}

impl Header {
    /// Adds the items of a module and of those that it declares.
    fn read(&mut self, file: &Path) {
        let source = fs::read_to_string(file).unwrap();
        let (mut doc, mut twin, mut rest) = (Vec::new(), None, source.trim_start());
        while let Some((line, next)) = rest.split_once('\n') {
            if let Some(text) = line.strip_prefix("///") {
                doc.push(text);
            } else if line.starts_with("#[u32_twin") {
                twin = Some(between(line, "\"", "\""));
            } else if line.starts_with("mod ") {
                let module = file.with_file_name(between(line, "mod ", ";"));
                let folder = module.is_dir().then(|| module.join("mod.rs"));
                self.read(&folder.unwrap_or(module.with_extension("rs")));
            } else if !line.starts_with("#[") {
                self.add(rest, comment(&doc, ""), twin.take());
                doc.clear();
            }
            rest = next.trim_start();
        }
    }

    /// Adds the item that `source` starts with, if it belongs in the header.
    fn add(&mut self, source: &str, about: String, twin: Option<&str>) {
        let Some(start) = source.lines().next().unwrap().to_lowercase().find("polyntt_") else {
            return;
        };
        let name = source[start..].split([' ', '(', ':']).next().unwrap();
        match &source[..start] {
            "pub const " => {
                let value = between(source, "= ", ";");
                self.constants.push(format!("{about}#define {name} {value}\n"));
            }
            "pub enum " => {
                let (mut doc, mut values) = (Vec::new(), String::new());
                for line in between(source, "{\n", "\n}").lines().map(str::trim) {
                    if let Some(text) = line.strip_prefix("///") {
                        doc.push(text);
                    } else {
                        values += &format!("{}  {line}\n", comment(&doc, "  "));
                        doc.clear();
                    }
                }
                self.enums.push(format!("{about}typedef enum {name} {{\n{values}}} {name};\n"));
            }
            "pub struct " => {
                self.handles.push((name.into(), format!("{about}typedef struct {name} {name};\n")));
            }
            "pub type " => {
                let head = format!("typedef {}(*{name})", c_type(between(source, "-> ", ","), ""));
                self.callbacks.push((name.into(), about + &prototype(&head, source, "")));
            }
            "pub extern \"C\" fn " => {
                let result = between(source, ")", "{").trim().strip_prefix("-> ");
                let head = c_type(result.unwrap_or("c_void"), "") + name;
                self.functions.push(about + &prototype(&head, source, ""));
            }
            "fn " => {
                let head = c_type("polyntt_status", "") + name;
                self.functions.push(about + &prototype(&head, source, "u64"));
                if let Some(limit) = twin {
                    let about = comment(&[&format!(" As `{name}`, on 32-bit words, {limit}.")], "");
                    self.functions.push(about + &prototype(&(head + "_u32"), source, "u32"));
                }
            }
            _ => {}
        }
    }

    fn text(mut self) -> String {
        self.handles.sort();
        self.callbacks.sort();
        let types = self.handles.into_iter().chain(self.callbacks).map(|(_, text)| text);
        let mut parts = vec![
            include_str!("../src/preamble.h").to_owned(),
            "#ifndef POLYNTT_H\n#define POLYNTT_H\n".into(),
            "#include <stddef.h>\n#include <stdint.h>\n".into(),
        ];
        parts.extend(self.constants.into_iter().chain(self.enums).chain(types));
        parts.push("#ifdef __cplusplus\nextern \"C\" {\n#endif // __cplusplus\n".into());
        parts.extend(self.functions);
        parts.push("#ifdef __cplusplus\n}  // extern \"C\"\n#endif  // __cplusplus\n".into());
        parts.push("#endif  /* POLYNTT_H */\n".into());
        parts.join("\n")
    }
}

#[test]
fn header_matches_the_code() {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut header = Header::default();
    header.read(&here.join("src/lib.rs"));
    let (file, generated) = (here.join("include/polyntt.h"), header.text());
    if env::var_os("UPDATE_HEADER").is_some() {
        fs::write(&file, &generated).unwrap();
    }
    let current = fs::read_to_string(file).unwrap() == generated;
    assert!(current, "the header is stale: UPDATE_HEADER=1 cargo test -p polyntt-capi header");
}
