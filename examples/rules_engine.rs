//! Business rules that live in a script, with facts supplied by the host.

use std::collections::HashMap;

use hotloop::{Engine, Error, Function, Script};

const RULES: &str = r#"
def quote(product, quantity, is_member):
    total = unit_price(product) * quantity
    applied = []
    if quantity >= BULK_QUANTITY:
        total *= 0.9
        applied.append("bulk")
    if is_member and total > 50:
        total -= 5
        applied.append("member")
    return round(total, 2), applied
"#;

type Quote<'a> = Function<(&'a str, u32, bool), (f64, Vec<String>)>;

fn main() -> Result<(), Error> {
    let prices = HashMap::from([("bolt", 0.25), ("drill", 89.0)]);

    let mut engine = Engine::new();
    engine.register_fn("unit_price", move |product: String| {
        prices.get(product.as_str()).copied().ok_or_else(|| format!("there is no product '{product}'"))
    });
    engine.set("BULK_QUANTITY", 100)?;
    engine.run_script(&Script::new("rules.py", RULES))?;

    let quote: Quote = engine.function("quote")?;
    for order @ (product, quantity, _) in [("bolt", 400, true), ("drill", 1, false), ("anvil", 2, false)] {
        match quote.call(&mut engine, order) {
            Ok((total, applied)) => println!("{quantity} x {product}: {total:.2} {applied:?}"),
            Err(error) => println!("{quantity} x {product}: {error}"),
        }
    }
    Ok(())
}
