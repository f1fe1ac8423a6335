//! Compiles and runs the Rust code in the README and the manual.

macro_rules! pages {
    ($($name:ident = $path:literal;)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    readme = "../README.md";
    architecture = "architecture.md";
    attributes = "attributes.md";
    errors_and_limits = "errors-and-limits.md";
    fields_and_values = "fields-and-values.md";
    from_logos = "from-logos.md";
    modes_and_streams = "modes-and-streams.md";
    patterns = "patterns.md";
    performance = "performance.md";
    steering = "steering.md";
    tokens = "tokens.md";
}
