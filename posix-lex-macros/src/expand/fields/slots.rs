//! Emits the variables that gather the occurrences of each field, and the conversions that empty them.
//!
//! The members of a tuple have slots of their own. Their groups end before the tuple's does, so when that ends
//! they hold just what lay inside it, and a `Vec` of tuples takes them out and leaves them empty for the next.

use posix_lex_core::support::id::GroupId;
use posix_lex_derivatives::tree::{Node, NodeId, Tree};
use proc_macro2::TokenStream;
use quote::{quote, quote_spanned};
use syn::Ident;
use syn::spanned::Spanned;

use crate::check::{Binding, Filling, Form, Outline, Wrapper};
use crate::expand::{blaming, local};

pub struct Slots<'a> {
    filling: &'a Filling<'a>,
    all: Vec<Slot<'a>>,
    rt: &'a TokenStream,
}

struct Slot<'a> {
    binding: &'a Binding<'a>,
    variable: Ident,
    /// The most digits that its text can have, if that is a number in ASCII with no sign.
    digits: Option<u8>,
}

/// Makes the expression that leaves the current block with an error.
type Leave<'a> = &'a dyn Fn(&Ident) -> TokenStream;

impl<'a> Slots<'a> {
    pub fn new(
        filling: &'a Filling<'a>,
        tree: &Tree,
        body: NodeId,
        outline: &Outline,
        rt: &'a TokenStream,
    ) -> Self {
        let slot = |(index, binding): (usize, &'a Binding<'a>)| {
            let mut bodies = Vec::from_iter(binding.groups.iter().map(|&id| outline.get(id).body));
            if bodies.is_empty() {
                bodies.push(body);
            }
            Slot {
                binding,
                variable: local(&format!("slot{index}")),
                digits: most_digits(tree, bodies),
            }
        };
        let all = filling.all().into_iter().enumerate().map(slot).collect();
        Self { filling, all, rt }
    }

    fn of(&self, binding: &Binding) -> &Slot<'a> {
        let mut all = self.all.iter();
        all.find(|slot| std::ptr::addr_eq(slot.binding, binding))
            .expect("every binding has a slot")
    }

    /// Whether anything can be put into `slot`. A rule need not have the groups of all its variant's fields.
    fn is_used(&self, slot: &Slot) -> bool {
        !slot.binding.groups.is_empty() || matches!(self.filling, Filling::Whole(_))
    }

    pub fn declarations(&self) -> TokenStream {
        let rt = self.rt;
        let declare = |Slot {
                           binding, variable, ..
                       }: &Slot| {
            let item = binding.item;
            let empty = match (binding.wrapper, &binding.form) {
                (Wrapper::Bare, Form::Tuple(_)) => return None,
                (Wrapper::Bare, Form::Text) => quote!(0..0),
                (Wrapper::Option, Form::Text) => quote!(::core::option::Option::None),
                (Wrapper::Vec, _) => {
                    quote!(<#rt::Many<#item> as ::core::default::Default>::default())
                }
                (_, Form::Flag | Form::Tuple(_)) => quote!(false),
            };
            Some(quote!(let mut #variable = #empty;))
        };
        let used = self.all.iter().filter(|slot| self.is_used(slot));
        used.filter_map(declare).collect()
    }

    /// The statements for an occurrence of `group` at `span`, if any field wants it.
    pub fn put(&self, group: GroupId, span: &TokenStream) -> Option<TokenStream> {
        let slots = self.all.iter();
        let wanting = slots.filter(|slot| slot.binding.groups.contains(&group));
        let puts: TokenStream = wanting.map(|slot| self.put_into(slot, span)).collect();
        (!puts.is_empty()).then_some(puts)
    }

    /// The same for the one field that takes the whole token.
    pub fn put_whole(&self, span: &TokenStream) -> TokenStream {
        self.put_into(&self.all[0], span)
    }

    fn put_into(&self, slot: &Slot, span: &TokenStream) -> TokenStream {
        let variable = &slot.variable;
        match (slot.binding.wrapper, &slot.binding.form) {
            (Wrapper::Bare, Form::Tuple(_)) => TokenStream::new(),
            (Wrapper::Bare, Form::Text) => quote!(#variable = #span;),
            (Wrapper::Option, Form::Text) => {
                quote!(#variable = ::core::option::Option::Some(#span);)
            }
            (Wrapper::Vec, Form::Tuple(members)) => {
                let leave =
                    |error: &Ident| quote!(break 'tuple ::core::result::Result::Err(#error));
                let tuple = self.tuple(members, &leave);
                quote!(#variable.push('tuple: { ::core::result::Result::Ok(#tuple) });)
            }
            (Wrapper::Vec, _) => {
                let converted = self.convert(slot, span);
                quote!(#variable.push(#converted);)
            }
            (_, Form::Flag | Form::Tuple(_)) => quote!(#variable = true;),
        }
    }

    /// The value of each field, inside the block `'fields`.
    pub fn values(&self) -> Vec<TokenStream> {
        let (scanner, rt) = (local("scanner"), self.rt);
        let leave = |error: &Ident| quote!(break 'fields #rt::failed(#scanner, #error));
        let bindings = self.filling.bindings().iter();
        bindings.map(|it| self.take(it, &leave)).collect()
    }

    fn tuple(&self, members: &[Binding], leave: Leave) -> TokenStream {
        let values = members.iter().map(|member| self.take(member, leave));
        quote!((#(#values,)*))
    }

    /// The value of `binding`. A closure and `?` would be shorter, but are not always inlined.
    fn take(&self, binding: &Binding, leave: Leave) -> TokenStream {
        let (slot, span, value) = (self.of(binding), local("span"), local("value"));
        if !self.is_used(slot) {
            return quote!(::core::default::Default::default());
        }
        let (variable, left) = (&slot.variable, leave(&value));
        let taken = quote!(::core::mem::take(&mut #variable));
        let unwrapped = |result: TokenStream| {
            quote!(match #result {
                ::core::result::Result::Ok(#value) => #value,
                ::core::result::Result::Err(#value) => #left,
            })
        };
        match (binding.wrapper, &binding.form) {
            (Wrapper::Vec, _) => unwrapped(quote!(#taken.finish())),
            (_, Form::Flag) => taken,
            (Wrapper::Bare, Form::Text) => unwrapped(self.convert(slot, &taken)),
            (Wrapper::Bare, Form::Tuple(members)) => self.tuple(members, leave),
            (Wrapper::Option, Form::Text) => {
                let present = unwrapped(self.convert(slot, &quote!(#span)));
                quote!(match #taken {
                    ::core::option::Option::Some(#span) => ::core::option::Option::Some(#present),
                    ::core::option::Option::None => ::core::option::Option::None,
                })
            }
            (Wrapper::Option, Form::Tuple(members)) => {
                let tuple = self.tuple(members, leave);
                quote!(if #taken { ::core::option::Option::Some(#tuple) } else { ::core::option::Option::None })
            }
        }
    }

    fn convert(&self, slot: &Slot, span: &TokenStream) -> TokenStream {
        let (fields, rt, Binding { item, name, .. }) = (local("fields"), self.rt, slot.binding);
        let probe = match slot.digits {
            Some(most) => quote!(#rt::DigitProbe::<#item, #most>),
            None => quote!(#rt::Probe::<#item>),
        };
        quote_spanned!(blaming(item.span())=> #fields.convert::<#item, _>(#probe::NEW.__posix_lex_way(), #span, #name))
    }
}

/// The most symbols in a match of any of `nodes`, up to 255, if every match is one or more ASCII digits.
fn most_digits(tree: &Tree, mut nodes: Vec<NodeId>) -> Option<u8> {
    if nodes.iter().any(|&node| tree.facts(node).min_len == 0) {
        return None;
    }
    let most = nodes.iter().map(|&node| tree.facts(node).max_len).max()?;
    while let Some(node) = nodes.pop() {
        match tree.node(node) {
            Node::Empty | Node::Assert(_) => {}
            Node::Set(set) => {
                let mut intervals = tree.set(*set).intervals().iter();
                intervals
                    .all(|it| it.first >= '0'.into() && it.last <= '9'.into())
                    .then_some(())?;
            }
            Node::Seq(head, tail) => nodes.extend([head, tail]),
            Node::Alt(branches) => nodes.extend(branches),
            Node::Rep(body, _) | Node::Group(body, ..) => nodes.push(*body),
            Node::And(..) | Node::Not(_) | Node::Project(..) | Node::Encoded(_) => return None,
        }
    }
    Some(most.try_into().unwrap_or(u8::MAX))
}
