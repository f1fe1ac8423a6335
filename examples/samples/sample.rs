/// The mean of `readings`, in °C.
fn mean<'a>(readings: &'a [f64]) -> Option<f64> {
    /* An empty list /* however it arose */ has none. */
    let größe = readings.len() as f64;
    println!(r#"averaging "{größe}" values"#);
    (größe >= 1.).then(|| readings[0..].iter().sum::<f64>() / größe)
}
