//! Emits the call of a callback so that it is typed as logos types it.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, ExprClosure, Fields, Pat, Variant};

use super::moved;
use crate::expand::variant::construct;
use crate::expand::{blaming, local};

/// The `Step` that comes of `callback`, for a rule of `variant` or a skip.
pub fn step(callback: &Expr, variant: Option<&Variant>, rt: &TokenStream) -> TokenStream {
    let Blame { first, last } = Blame::of(callback);
    let (returned, call) = (local("returned"), call(callback, rt));
    let argument = quote_spanned!(last=> (#returned));
    let argument = quote_spanned!(first=> ::core::convert::identity #argument);
    let rt = moved(rt, first);
    let step = match variant.map(constructor) {
        Some(make) => quote_spanned!(first=> #rt::finish::<Self, _>(#make, #argument)),
        None => quote_spanned!(first=> #rt::finish_skip::<Self>(#argument)),
    };
    quote!({ let #returned = #call; #step })
}

/// The function that makes `variant` of what its callback gives.
fn constructor(variant: &Variant) -> TokenStream {
    let name = &variant.ident;
    let fields: Vec<TokenStream> = (0..variant.fields.len())
        .map(|index| local(&format!("field{index}")).into_token_stream())
        .collect();
    let token = construct(variant, fields.clone());
    match (&variant.fields, &*fields) {
        (Fields::Unnamed(_), [_]) => quote!(Self::#name),
        (_, [field]) => quote!(|#field| #token),
        _ => quote!(|(#(#fields),*)| #token),
    }
}

/// The error that `callback` makes, as the lexer's own.
pub fn error(callback: &Expr, rt: &TokenStream) -> TokenStream {
    let (Blame { first, last }, call) = (Blame::of(callback), call(callback, rt));
    let (argument, rt) = (quote_spanned!(last=> (#call)), moved(rt, first));
    quote_spanned!(first=> #rt::IntoError::into_error(::core::convert::identity #argument))
}

/// What `callback` returns for the lexer.
fn call(callback: &Expr, rt: &TokenStream) -> TokenStream {
    let (lexer, Blame { first, .. }) = (local("scanner"), Blame::of(callback));
    match callback {
        Expr::Group(group) => call(&group.expr, rt),
        // A direct call lets the argument be coerced, as to `&Lexer`.
        Expr::Path(path) => quote_spanned!(first=> #path(#lexer)),
        Expr::Closure(closure) => {
            let closure = respelled(closure, first);
            quote_spanned!(first=> #rt::call(#lexer, #closure))
        }
        _ => quote_spanned!(first=> #rt::call(#lexer, #callback)),
    }
}

/// `closure` as our own code at `place`. To logos it is no closure, so lints about closures must not see it.
fn respelled(closure: &ExprClosure, place: Span) -> TokenStream {
    let (inputs, output) = (&closure.inputs, &closure.output);
    let body = match &*closure.body {
        Expr::Paren(parenthesised) => &parenthesised.expr,
        body => body,
    };
    let inputs = match inputs.first() {
        // logos lets such a closure call the lexer `lex`.
        Some(Pat::Wild(_)) if inputs.len() == 1 => quote_spanned!(place=> lex),
        _ => inputs.to_token_stream(),
    };
    quote_spanned!(place=> |#inputs| #output #body)
}

/// The ends of a callback. One span cannot cover it on stable Rust, but an expression can begin at the
/// first and end at the last.
struct Blame {
    first: Span,
    last: Span,
}

impl Blame {
    fn of(callback: &Expr) -> Self {
        let trees = callback.to_token_stream().into_iter();
        let mut places = trees.map(|tree| blaming(tree.span()));
        let first = places.next().unwrap_or_else(Span::call_site);
        let last = places.last().unwrap_or(first);
        Self { first, last }
    }
}
