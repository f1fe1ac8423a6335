//! Steers the scanner as a parser would.

use posix_lex::{Error, Lexer as _, Scanner};

use super::context::{Context, Seen};
use super::token::{Goal, Place, Token, TokenMode, has_line_end};

/// The tokens of a script or a module. The scanner has the text and the place of the last one.
pub struct Lexer<'s> {
    pub scanner: Scanner<'s, Token>,
    context: Context<'s>,
}

impl<'s> Lexer<'s> {
    pub fn new(source: &'s str, goal: Goal) -> Self {
        let place = Place {
            goal,
            starts_line: true,
        };
        Self {
            scanner: Token::lexer_with_extras(source, place),
            context: Context::new(goal),
        }
    }

    /// Takes only the first `>` of the last token, if that starts with one. JavaScript always wants all of `>>`,
    /// but a parser of a typed dialect calls this at the end of `Map<K, Set<V>>`.
    #[allow(dead_code, reason = "it is for such a parser")]
    pub fn close_angle(&mut self) -> bool {
        let is_angle = self.scanner.slice().starts_with('>');
        if is_angle {
            self.scanner.shorten(1);
        }
        is_angle
    }

    /// Whether a line break stands between the last token and the next.
    fn ends_line(&mut self) -> bool {
        let (source, end) = (self.scanner.source(), self.scanner.span().end);
        (self.scanner.peek_span()).is_none_or(|next| has_line_end(&source[end..next.start]))
    }
}

impl Iterator for Lexer<'_> {
    type Item = Result<Token, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        let item = match self.scanner.next()? {
            Ok(Token::Slash) if self.context.allows_regex() => {
                self.scanner.relex(TokenMode::Regex)?
            }
            Ok(Token::CloseBrace) if self.context.is_in_substitution() => {
                self.scanner.relex(TokenMode::Template)?
            }
            item => item,
        };
        let starts_line = std::mem::take(&mut self.scanner.extras.starts_line);
        if let Ok(token) = item {
            let text = self.scanner.slice();
            let ends_line = Context::minds_line_end(text) && self.ends_line();
            self.context.pass(&Seen {
                token,
                text,
                starts_line,
                ends_line,
            });
        }
        Some(item)
    }
}
