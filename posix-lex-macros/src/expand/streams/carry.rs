//! Emits the function that gives a token another lifetime, so that a stream can keep it from call to call.

use proc_macro2::TokenStream;
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::{Data, GenericArgument, Ident, Lifetime, PathArguments, Type, Variant};

use super::may_name;
use crate::expand::local;
use crate::parse::Input;

/// `fn __carry`, in the impl of `streamable`.
pub fn method(input: &Input, streamable: &TokenStream, rt: &TokenStream) -> TokenStream {
    let (token, texts) = (local("token"), local("texts"));
    let body = match (input.source_lifetime(), &input.item.data) {
        (Some(param), Data::Enum(data)) => {
            let carrier = Carrier {
                name: &input.item.ident,
                lifetime: param.lifetime.ident.unraw(),
                rt,
            };
            let arms = data.variants.iter().map(|variant| carrier.arm(variant));
            // Fields are copied, not moved, since the enum may implement `Drop`.
            quote!(match #token { #(#arms)* })
        }
        _ => quote!(::core::option::Option::Some(#token)),
    };
    quote! {
        fn __carry<'__buffer>(
            #token: <Self as #streamable>::Token<'_>,
            #texts: &mut #rt::Texts<'__buffer>,
        ) -> ::core::option::Option<<Self as #streamable>::Token<'__buffer>> {
            #body
        }
    }
}

struct Carrier<'a> {
    name: &'a Ident,
    /// The name of the enum's only generic parameter.
    lifetime: Ident,
    rt: &'a TokenStream,
}

impl Carrier<'_> {
    fn arm(&self, variant: &Variant) -> TokenStream {
        let (name, rt, texts) = (self.name, self.rt, local("texts"));
        let (ident, fields) = (&variant.ident, &variant.fields);
        let shapes = fields.iter().map(|field| self.shape(&field.ty));
        let Some(shapes) = shapes.collect::<Option<Vec<_>>>() else {
            return quote!(#name::#ident { .. } => ::core::option::Option::None,);
        };
        let members: Vec<_> = fields.members().collect();
        let values: Vec<_> = (0..members.len())
            .map(|index| local(&format!("field{index}")))
            .collect();
        quote! {
            #name::#ident { #(#members: ref #values),* } => ::core::option::Option::Some(#name::#ident {
                #(#members: #rt::carried::<#shapes, _>(#values).__posix_lex_carry(#texts)?),*
            }),
        }
    }

    /// The form of `ty`, if it shows every place in which the lifetime stands. The runtime then checks that
    /// the names mean what they seem to.
    fn shape(&self, ty: &Type) -> Option<TokenStream> {
        let rt = self.rt;
        if self.is_plain(ty) {
            return Some(quote!(#rt::shape::Plain));
        }
        match ty {
            Type::Group(group) => self.shape(&group.elem),
            Type::Paren(paren) => self.shape(&paren.elem),
            Type::Reference(reference) => self
                .is_text(reference.lifetime.as_ref()?, &reference.elem)
                .then(|| quote!(#rt::shape::Borrowed)),
            Type::Tuple(tuple) => {
                let members = tuple.elems.iter().map(|member| self.shape(member));
                let members = members.collect::<Option<Vec<_>>>()?;
                Some(quote!((#(#members,)*)))
            }
            Type::Path(path) if path.qself.is_none() => {
                let last = path.path.segments.last()?;
                let PathArguments::AngleBracketed(arguments) = &last.arguments else {
                    return None;
                };
                let name = &last.ident;
                match *Vec::from_iter(&arguments.args) {
                    [GenericArgument::Type(inner)] if name == "Option" || name == "Vec" => {
                        let inner = self.shape(inner)?;
                        Some(quote!(#rt::shape::#name<#inner>))
                    }
                    [
                        GenericArgument::Lifetime(lifetime),
                        GenericArgument::Type(text),
                    ] if name == "Cow" && self.is_text(lifetime, text) => {
                        Some(quote!(#rt::shape::Cow))
                    }
                    _ => None,
                }
            }
            _ => None,
        }
    }

    fn is_plain(&self, ty: &Type) -> bool {
        let tokens = ty.to_token_stream();
        !may_name(&tokens, &|name| *name == self.lifetime)
    }

    fn is_text(&self, lifetime: &Lifetime, text: &Type) -> bool {
        lifetime.ident.unraw() == self.lifetime && self.is_plain(text)
    }
}
