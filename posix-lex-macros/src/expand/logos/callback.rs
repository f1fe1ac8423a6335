//! Emits the call of a callback so that it is typed as logos types it.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote, quote_spanned};
use syn::{Expr, Fields, Variant};

use crate::expand::actions::construct;
use crate::expand::callback::moved;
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

/// What `callback` returns for the lexer.
pub fn call(callback: &Expr, rt: &TokenStream) -> TokenStream {
    let (lexer, Blame { first, .. }) = (local("scanner"), Blame::of(callback));
    match callback {
        Expr::Group(group) => call(&group.expr, rt),
        // A direct call lets the argument be coerced, as to `&Lexer`.
        Expr::Path(path) => quote_spanned!(first=> #path(#lexer)),
        // To logos this is no closure, so lints about closures must see one of ours.
        Expr::Closure(closure) => {
            let (inputs, output, body) = (&closure.inputs, &closure.output, &closure.body);
            quote_spanned!(first=> #rt::call(#lexer, |#inputs| #output #body))
        }
        _ => quote_spanned!(first=> #rt::call(#lexer, #callback)),
    }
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
