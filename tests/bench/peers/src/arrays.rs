//! What an iterator's user writes to get the arrays of `Tokens`.

/// The kind and the start of each piece. Skips that follow each other are one.
#[derive(Default, PartialEq)]
pub struct Arrays {
    pub kinds: Vec<u16>,
    pub starts: Vec<u32>,
}

impl Arrays {
    pub const SKIP: u16 = u16::MAX - 1;

    /// With room for the usual pieces of `source`, so that they seldom have to grow.
    pub fn for_source(source: &str) -> Self {
        Self {
            kinds: Vec::with_capacity(source.len() / 3),
            starts: Vec::with_capacity(source.len() / 3),
        }
    }

    #[inline(always)]
    pub fn push(&mut self, kind: u16, start: usize) {
        self.kinds.push(kind);
        self.starts.push(start as u32);
    }
}

/// Defines `fn array_filler`, beside the module of each language.
#[macro_export]
macro_rules! array_fillers {
    () => {
        /// What fills the arrays for a text in `language`, from the iterator.
        pub fn array_filler(language: $crate::Language) -> fn(&str) -> $crate::Arrays {
            match language {
                $crate::Language::C => $crate::array_fillers!(c),
                $crate::Language::Rust => $crate::array_fillers!(rust),
                $crate::Language::Python => $crate::array_fillers!(python),
                $crate::Language::Sql => $crate::array_fillers!(sql),
                $crate::Language::Json => $crate::array_fillers!(json),
            }
        }
    };
    ($grammar:ident) => {
        |source| {
            let mut arrays = $crate::Arrays::for_source(source);
            let (mut lexer, mut end) = ($grammar::Token::lexer(source), 0);
            while let Some(token) = lexer.next() {
                let span = lexer.span();
                if span.start > end {
                    arrays.push($crate::Arrays::SKIP, end);
                }
                arrays.push($crate::Seen::of(token).kind as u16, span.start);
                end = span.end;
            }
            if source.len() > end {
                arrays.push($crate::Arrays::SKIP, end);
            }
            arrays
        }
    };
}
