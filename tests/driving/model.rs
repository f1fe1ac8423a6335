//! What a scanner of the test's rules must do, written out by hand and remembering nothing.

use std::collections::VecDeque;

use posix_lex::{ErrorKind, Span};

/// A token's name, or the kind of an error.
pub type Item = Result<&'static str, ErrorKind>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mode {
    Code,
    Markup,
}

/// What a bump, `shorten` or `relex` after a peek goes back to.
#[derive(Clone)]
struct State {
    /// The current mode is the last.
    modes: Vec<Mode>,
    is_finished: bool,
}

#[derive(Clone)]
enum Waiting {
    Emitted(Item),
    Peeked(Option<Item>, Span, State),
}

#[derive(Clone)]
pub struct Model<'s> {
    text: &'s str,
    pub span: Span,
    /// The extras. They turn quotes on, and the skip of underscores off.
    pub quotes: bool,
    state: State,
    queue: VecDeque<Waiting>,
}

impl<'s> Model<'s> {
    pub fn new(text: &'s str) -> Self {
        let state = State {
            modes: vec![Mode::Code],
            is_finished: false,
        };
        Self {
            text,
            span: 0..0,
            quotes: false,
            state,
            queue: VecDeque::new(),
        }
    }

    pub fn next(&mut self) -> Option<Item> {
        match self.queue.pop_front() {
            None => self.lex(self.mode()),
            Some(Waiting::Emitted(item)) => {
                self.span.start = self.span.end;
                Some(item)
            }
            Some(Waiting::Peeked(item, span, _)) => {
                self.span = span;
                item
            }
        }
    }

    pub fn peek(&mut self) -> Option<Item> {
        if self.queue.is_empty() {
            let (current, before) = (self.span.clone(), self.state.clone());
            let item = self.lex(self.mode());
            let span = std::mem::replace(&mut self.span, current);
            self.queue.push_front(Waiting::Peeked(item, span, before));
        }
        match self.queue[0] {
            Waiting::Emitted(item) => Some(item),
            Waiting::Peeked(item, ..) => item,
        }
    }

    pub fn bump(&mut self, len: usize) {
        if len == 0 {
            return;
        }
        let mut ends = self.span.end + len..self.text.len();
        let end = ends.find(|&end| self.text.is_char_boundary(end));
        self.span.end = end.unwrap_or(self.text.len());
        self.unpeek();
    }

    pub fn shorten(&mut self, len: usize) {
        let token = &self.text[self.span.clone()];
        if let Some((kept, _)) = token.char_indices().find(|&(at, _)| at > 0 && at >= len) {
            self.span.end = self.span.start + kept;
            self.unpeek();
        }
    }

    pub fn relex(&mut self, mode: Mode) -> Option<Item> {
        self.unpeek();
        self.queue.clear();
        self.span.end = self.span.start;
        self.lex(mode)
    }

    pub fn peek_span(&mut self) -> Option<Span> {
        let _ = self.peek()?;
        let mut ahead = Self {
            queue: self.queue.iter().take(1).cloned().collect(),
            state: self.state.clone(),
            span: self.span.clone(),
            ..*self
        };
        ahead.next().map(|_| ahead.span)
    }

    fn unpeek(&mut self) {
        for (index, waiting) in self.queue.iter().enumerate() {
            if let Waiting::Peeked(_, _, before) = waiting {
                self.state = before.clone();
                return self.queue.truncate(index);
            }
        }
    }

    pub fn emit(&mut self) {
        let has_end = matches!(self.queue.back(), Some(Waiting::Peeked(None, ..)));
        let place = self.queue.len() - usize::from(has_end);
        self.queue.insert(place, Waiting::Emitted(Ok("Emitted")));
    }

    pub fn morph(&mut self) {
        let span = self.span.clone();
        *self = Self {
            span,
            quotes: self.quotes,
            ..Self::new(self.text)
        };
    }

    pub fn mode(&self) -> Mode {
        *self.state.modes.last().unwrap()
    }

    pub fn push(&mut self, mode: Mode) {
        self.state.modes.push(mode);
    }

    pub fn switch(&mut self, mode: Mode) {
        *self.state.modes.last_mut().unwrap() = mode;
    }

    pub fn pop(&mut self) -> bool {
        self.state.modes.len() > 1 && self.state.modes.pop().is_some()
    }

    fn lex(&mut self, mode: Mode) -> Option<Item> {
        let (is_code, quotes) = (mode == Mode::Code, self.quotes);
        let is_letter =
            |c: char| c.is_ascii_lowercase() || "é🦀".contains(c) || !is_code && c == '-';
        let is_blank = |c| c == ' ' || c == '\n';
        let is_skipped = |c| is_code && is_blank(c) || !quotes && c == '_';
        let is_stray = |c| c == '$' || quotes && c == '_';
        let rest = self.text[self.span.end..].trim_start_matches(is_skipped);
        let run = |test: &dyn Fn(char) -> bool| rest.find(|c| !test(c)).unwrap_or(rest.len());
        let start = self.text.len() - rest.len();
        let Some(first) = rest.chars().next() else {
            self.span = start..start;
            return self.end();
        };
        let (len, item) = match first {
            _ if is_letter(first) => (run(&is_letter), Ok("Word")),
            _ if is_blank(first) => (run(&is_blank), Ok("Blank")),
            '<' if !is_code && rest.contains('>') => (rest.find('>').unwrap() + 1, Ok("Tag")),
            '\'' if quotes && rest[1..].contains('\'') => {
                (rest[1..].find('\'').unwrap() + 2, Ok("Quoted"))
            }
            '=' => (run(&|c| c == '=').min(2), Ok("Sign")),
            '^' => (run(&|c| c == '^'), Ok("Sign")),
            _ if is_stray(first) => (run(&is_stray), Err(ErrorKind::Unexpected)),
            _ => (1, Ok("Sign")),
        };
        self.span = start..start + len;
        match first {
            '{' => self.push(Mode::Markup),
            '}' if !self.pop() => return Some(Err(ErrorKind::UnmatchedPop)),
            '!' => self.emit(),
            '~' => self.quotes ^= true,
            '#' => self.bump(2),
            '?' => _ = self.peek(),
            '%' => {
                self.emit();
                return self.next();
            }
            _ => {}
        }
        Some(item)
    }

    fn end(&mut self) -> Option<Item> {
        if self.state.modes.drain(1..).len() > 0 {
            return Some(Err(ErrorKind::UnclosedMode));
        }
        (!std::mem::replace(&mut self.state.is_finished, true)).then_some(Ok("End"))
    }
}

/// The line, column and UTF-16 column of each offset of `text` that starts a character or ends the text.
pub fn locations(text: &str) -> Vec<[usize; 3]> {
    let (mut all, mut here) = (Vec::new(), [1; 3]);
    for (at, c) in text.char_indices() {
        all.resize(at + c.len_utf8(), here);
        let [line, column, utf16_column] = here;
        here = if c == '\n' || c == '\r' && !text[at..].starts_with("\r\n") {
            [line + 1, 1, 1]
        } else {
            [line, column + 1, utf16_column + c.len_utf16()]
        };
    }
    all.push(here);
    all
}
