//! Text to tokens.

use std::ops::Range;

use crate::error::Enclosure;
use crate::token::{Kind, Token};
use crate::{Error, Fault, FileId, Limit, Span, Symbols};

const GREEK: [(&str, &str); 4] = [
    ("α", "<alpha>"),
    ("β", "<beta>"),
    ("γ", "<gamma>"),
    ("δ", "<delta>"),
];

/// Its methods return `None` when there is nothing more to read.
pub struct Lexer<'a> {
    text: &'a str,
    file: FileId,
    symbols: &'a mut Symbols,
    budget: usize,
    pub at: usize,
    pub tokens: Vec<Token>,
    /// The position among `tokens` of the last keyword that starts a command.
    pub command: usize,
    pub errors: Vec<Error>,
    pub most_errors: usize,
    /// For each comment in which a string hides a `*)`, from its quote to the comment's end.
    pub hidden_closers: Vec<Range<usize>>,
}

impl<'a> Lexer<'a> {
    /// It will make at most `budget` tokens, and then [`Kind::End`].
    pub fn new(text: &'a str, file: FileId, symbols: &'a mut Symbols, budget: usize) -> Self {
        Self {
            text,
            file,
            symbols,
            budget,
            at: 0,
            tokens: Vec::with_capacity((text.len() / 3).min(budget + 1)),
            command: 0,
            errors: Vec::new(),
            most_errors: 1,
            hidden_closers: Vec::new(),
        }
    }

    /// Ends the tokens with [`Kind::End`].
    pub fn finish(&mut self) {
        self.at = self.tokens.last().map_or(0, |last| last.end as usize);
        self.push(Kind::End, self.at);
    }

    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn peek(&self) -> Option<u8> {
        self.text.as_bytes().get(self.at).copied()
    }

    fn take_byte(&mut self) -> Option<u8> {
        self.peek().inspect(|_| self.at += 1)
    }

    fn eat(&mut self, prefix: &str) -> bool {
        let found = self.text.as_bytes()[self.at..].starts_with(prefix.as_bytes());
        self.at += if found { prefix.len() } else { 0 };
        found
    }

    fn eat_while(&mut self, accept: impl Fn(u8) -> bool) {
        while self.peek().is_some_and(&accept) {
            self.at += 1;
        }
    }

    fn span(&self, start: usize, length: usize) -> Span {
        Span {
            file: self.file,
            start: start as u32,
            end: (start + length) as u32,
        }
    }

    fn push(&mut self, kind: Kind, start: usize) {
        if matches!(kind, Kind::String(_)) && self.follows_word("import") {
            let word = self.tokens.len() - 1;
            self.tokens[word].kind = Kind::Import;
            self.command = word;
        }
        if kind.starts_command() {
            self.command = self.tokens.len();
        }
        let (start, end) = (start as u32, self.at as u32);
        self.tokens.push(Token { kind, start, end });
    }

    fn last(&self) -> Option<Kind> {
        self.tokens.last().map(|token| token.kind)
    }

    fn follows_word(&self, word: &str) -> bool {
        matches!(self.last(), Some(Kind::Lower(name)) if self.symbols.text(name) == word)
    }

    /// Whether the name of a member of a `type rec` or a `type corec` is due.
    fn at_recursive_type(&self) -> bool {
        let [keyword, marker, rest @ ..] = &self.tokens[self.command..] else {
            return false;
        };
        keyword.kind == Kind::Type
            && matches!(marker.kind, Kind::Rec | Kind::Lower(_))
            && (rest.is_empty() || self.follows_word("and"))
    }

    fn report(&mut self, fault: Fault, span: Span) -> Option<()> {
        self.errors.push(Error { span, fault });
        (self.errors.len() < self.most_errors).then_some(())
    }

    fn unclosed<T>(&mut self, what: Enclosure, start: usize, length: usize) -> Option<T> {
        self.report(Fault::Unclosed(what), self.span(start, length));
        None
    }

    pub fn next_token(&mut self) -> Option<()> {
        self.skip_blanks()?;
        if self.peek()? != b'{' {
            return self.plain_token();
        }
        if self.at_recursive_type() {
            return self.tex_name();
        }
        match self.last() {
            Some(Kind::Latex) => self.latex_block(),
            Some(Kind::Type) => self.tex_name(),
            _ if self.at_value_name() => self.tex_name(),
            _ => self.plain_token(),
        }
    }

    /// Whether the name of a `val` is due: all that may come before it is `rec[-3]`.
    fn at_value_name(&self) -> bool {
        let mut kinds = self.tokens[self.command..]
            .iter()
            .map(|token| token.kind)
            .peekable();
        if kinds.next() != Some(Kind::Val) {
            return false;
        }
        kinds.next_if_eq(&Kind::Rec);
        if kinds.next_if_eq(&Kind::OpenBracket).is_some() {
            kinds.next_if_eq(&Kind::Minus);
            kinds.nth(1);
        }
        kinds.next().is_none()
    }

    fn plain_token(&mut self) -> Option<()> {
        let start = self.at;
        let first = self.rest().chars().next()?;
        if self.tokens.len() >= self.budget {
            let span = self.span(start, first.len_utf8());
            self.report(Fault::Limit(Limit::Tokens), span);
            return None;
        }

        let kind = match first {
            '0'..='9' if self.last() == Some(Kind::Plus) => {
                self.eat_while(|byte| byte.is_ascii_digit());
                Kind::Digits
            }
            'a'..='z' | 'A'..='Z' | '0'..='9' | '_' => self.word(),
            '"' => self.string()?,
            '\'' => return self.character(),
            _ => match self.sign(first) {
                Some(kind) => kind,
                None => return self.stray(first),
            },
        };
        self.push(kind, start);
        Some(())
    }

    fn word(&mut self) -> Kind {
        let start = self.at;
        self.eat_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        self.eat_while(|byte| byte == b'\'');
        let word = &self.text[start..self.at];
        if word.as_bytes()[0].is_ascii_uppercase() {
            return Kind::Upper(self.symbols.intern(word));
        }
        Kind::keyword(word).unwrap_or_else(|| Kind::Lower(self.symbols.intern(word)))
    }

    fn sign(&mut self, first: char) -> Option<Kind> {
        if matches!(first, 'α'..='δ' | '<')
            && let Some((letter, _)) = GREEK.iter().find(|(a, b)| self.eat(a) || self.eat(b))
        {
            return Some(self.greek(letter));
        }
        if matches!(first, '-' | ':' | '.' | '/' | '\\' | '<' | '∈')
            && let Some(&(_, kind)) = Kind::SPELLINGS.iter().find(|(text, _)| self.eat(text))
        {
            return Some(kind);
        }
        // `case t of || x → u` has two bars.
        if matches!(first, '|' | '&' | '=' | '!' | '<' | '>' | '+')
            && (first, self.last()) != ('|', Some(Kind::Of))
            && Kind::OPERATORS.iter().any(|text| self.eat(text))
        {
            return Some(Kind::Operator);
        }
        Kind::character(first).inspect(|_| self.at += first.len_utf8())
    }

    fn greek(&mut self, letter: &str) -> Kind {
        let start = self.at;
        if !matches!(self.rest().as_bytes(), [b'_', b'0'..=b'9', ..]) {
            return Kind::Greek(self.symbols.intern(letter));
        }
        self.at += 1;
        self.eat_while(|byte| byte.is_ascii_digit());
        let name = format!("{letter}{}", &self.text[start..self.at]);
        Kind::Greek(self.symbols.intern(&name))
    }

    /// Reports a character that starts no token, and skips its repeats.
    fn stray(&mut self, character: char) -> Option<()> {
        let span = self.span(self.at, character.len_utf8());
        self.at = self.text.len() - self.rest().trim_start_matches(character).len();
        self.report(Fault::Stray(character), span)
    }

    /// Undecodable bytes must not reach a statement or an output.
    fn check_encoding(&mut self, start: usize) -> Option<()> {
        let bad = char::REPLACEMENT_CHARACTER;
        match self.text[start..self.at].find(bad) {
            Some(at) => self.report(Fault::Stray(bad), self.span(start + at, bad.len_utf8())),
            None => Some(()),
        }
    }

    fn string(&mut self) -> Option<Kind> {
        let (start, mut content) = (self.at, String::new());
        self.at += 1;
        while !self.eat("\"") {
            if matches!(self.rest(), "" | "\\") {
                return self.unclosed(Enclosure::String, start, 1);
            }
            content.push(self.quoted()?);
        }
        self.check_encoding(start)?;
        Some(Kind::String(self.symbols.intern(&content)))
    }

    fn character(&mut self) -> Option<()> {
        let start = self.at;
        let mut letters = self.rest()[1..].chars();
        let first = letters.next().filter(|first| !matches!(first, '\'' | '\n'));
        if first.is_none() || letters.nth(usize::from(first == Some('\\'))) != Some('\'') {
            return self.stray('\'');
        }
        self.at += 1;
        let character = self.quoted()?;
        self.at += 1;
        self.push(Kind::Character(character), start);
        self.check_encoding(start)
    }

    /// Reads one character of a string or between two primes.
    fn quoted(&mut self) -> Option<char> {
        let (start, is_escaped) = (self.at, self.eat("\\"));
        let character = self.rest().chars().next()?;
        self.at += character.len_utf8();
        match (is_escaped, character) {
            (false, _) | (true, '"' | '\'' | '\\') => Some(character),
            (true, 'n') => Some('\n'),
            (true, 't') => Some('\t'),
            (true, _) => self
                .report(Fault::UnknownEscape, self.span(start, self.at - start))
                .and(Some(character)),
        }
    }

    fn skip_blanks(&mut self) -> Option<()> {
        loop {
            self.eat_while(|byte| byte == b' ' || byte == b'\n');
            if self.eat("(*") {
                self.comment()?;
                continue;
            }
            match self.rest().chars().next() {
                Some(character) if is_blank(character) => self.at += character.len_utf8(),
                _ => return Some(()),
            }
        }
    }

    /// Skips a comment whose `(*` has been read. In SubML the character after an inner `(` or
    /// `*` opens nothing, so that `*"` starts no string and `((*` no comment.
    fn comment(&mut self) -> Option<()> {
        let start = self.at - 2;
        let mut depth = 1_usize;
        let mut previous = b' ';
        // The likely culprit if the comment ends late or never: a string that hides a `*)`.
        let mut suspect = None;
        while let Some(byte) = self.take_byte() {
            let pair = (previous, byte);
            previous = b' ';
            match pair {
                (b'(', b'*') => depth += 1,
                (b'*', b')') if depth == 1 => {
                    self.hidden_closers
                        .extend(suspect.map(|quote| quote..self.at));
                    return Some(());
                }
                (b'*', b')') => depth -= 1,
                (b'*', b'*') => previous = byte,
                (b'*', _) => {}
                (_, b'"') => {
                    let quote = self.at - 1;
                    self.skip_quoted();
                    if suspect.is_none() && self.text[quote..self.at].contains("*)") {
                        suspect = Some(quote);
                    }
                }
                (b'(', _) => {}
                _ => previous = byte,
            }
        }
        let quote = suspect.map(|quote| self.span(quote, 1));
        self.unclosed(Enclosure::Comment(quote), start, 2)
    }

    fn skip_quoted(&mut self) {
        while let Some(byte) = self.take_byte().filter(|&byte| byte != b'"') {
            if byte == b'\\' {
                self.take_byte();
            }
        }
    }

    /// Reads LaTeX up to one of `stops`, or to the brace that closes the outermost level.
    fn tex_text(&mut self, depth: &mut usize, stops: &[u8]) -> Option<()> {
        let start = self.at;
        while let Some(byte) = self.peek().filter(|byte| !stops.contains(byte)) {
            match byte {
                b'{' => *depth += 1,
                b'}' if *depth == 0 => break,
                b'}' => *depth -= 1,
                _ => {}
            }
            self.at += 1;
        }
        self.check_encoding(start)
    }

    fn tex_name(&mut self) -> Option<()> {
        let start = self.at;
        self.at += 1;
        self.tex_text(&mut 0, b"")?;
        let name = self.symbols.intern(&self.text[start + 1..self.at]);
        if !self.eat("}") {
            return self.unclosed(Enclosure::TexName, start, 1);
        }
        self.push(Kind::TexName(name), start);
        Some(())
    }

    fn latex_block(&mut self) -> Option<()> {
        let block = self.at;
        self.plain_token()?;
        let mut depth = 0;
        loop {
            let start = self.at;
            self.tex_text(&mut depth, b"#@")?;
            if self.at > start {
                self.push(Kind::TexText, start);
            }
            match self.peek() {
                None => return self.unclosed(Enclosure::LatexBlock, block, 1),
                Some(b'}') => return self.plain_token(),
                Some(delimiter) => self.antiquotation(delimiter)?,
            }
        }
    }

    fn antiquotation(&mut self, delimiter: u8) -> Option<()> {
        let start = self.at;
        if self.eat("##") {
            self.push(Kind::DoubleHash, start);
        } else {
            self.plain_token()?;
        }
        // Leading digits are an option, unless they are all there is, or the subject of a dot.
        let digits = self.at;
        self.eat_while(|byte| byte.is_ascii_digit());
        if self.at > digits && !matches!(self.peek(), Some(b'#' | b'@' | b'.')) {
            self.push(Kind::Digits, digits);
        } else {
            self.at = digits;
        }
        let errors = self.errors.len();
        loop {
            self.skip_blanks()?;
            let next = self.peek();
            if next.is_none() || self.errors.len() > errors {
                return self.unclosed(Enclosure::Antiquotation, start, 1);
            }
            self.plain_token()?;
            if next == Some(delimiter) {
                return Some(());
            }
        }
    }
}

/// White space, and the invisible marks that copying and concatenating files leave behind.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}
